/** Clears away what nothing shows any more, a little at a time. The steps of a process that died are left to `compact`. */
import { inSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";
import { deleteLayer, layersOfStep } from "./layers.ts";
import { deleteUnusedRecipes } from "./rows.ts";

export async function sweep({ store }: Library, recordingId: number): Promise<void> {
  const dropped = store.values<number>(
    "SELECT id FROM steps WHERE recordingId = ? AND state = 'dropped'",
    recordingId,
  );
  for (const id of dropped) {
    await inSlices(
      layersOfStep(store, id),
      (layer) => deleteLayer(store, layer),
      (slice) => store.stage(slice),
    );
    store.stage(() => store.run("DELETE FROM steps WHERE id = ?", id));
  }
  if (dropped.length > 0) store.stage(() => deleteUnusedRecipes(store, recordingId));
}
