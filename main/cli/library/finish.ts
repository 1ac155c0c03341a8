/** `library finish`. */
import { counted } from "../../../shared/words.ts";
import { getRecording } from "../../library/catalogue/recordings.ts";
import { finishRecordings } from "../../library/finish/presets.ts";
import { getFinish } from "../../library/finish/stored.ts";
import { reportFailure, warn } from "../terminal.ts";
import { chosenIds, type LibraryCall, show, withLibrary } from "./call.ts";
import { presetIdNamed } from "./presets.ts";

export function finish(call: LibraryCall & { clear?: boolean }): Promise<void> {
  return withLibrary(call, async (library) => {
    const before = [...new Set(chosenIds(library, call))].map((id) => getRecording(library, id));
    const presetId = call.preset === undefined ? undefined : presetIdNamed(library, call.preset);
    const ids = before.map(({ id }) => id);
    const outcome = await finishRecordings(library, ids, {
      presetId,
      settings: call.finish,
      clear: call.clear,
    });
    for (const { message } of outcome.refused) reportFailure(message);
    const recordings = before.map(({ id, path, approvedTracks }) => {
      const after = getRecording(library, id);
      const reopened = Math.max(0, approvedTracks - after.approvedTracks);
      if (reopened > 0) warn(path, `${counted(reopened, "track")} must be approved again.`);
      return { id, path, summary: after.finish, reopened, ...getFinish(library, id) };
    });
    show(call, { ...outcome, recordings }, [
      ...recordings.map(({ id, summary, path }) => [id, summary ?? "no finish", path].join("\t")),
      `Changed: ${outcome.changed}. Unchanged: ${outcome.unchanged}.`,
    ]);
  });
}
