/** What tells one recording from another. */
import { inSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";

export interface Identity {
  id: number;
  path: string;
  fileName: string;
  identifier: string;
  sha256: string;
}

/** Other requests are answered meanwhile. */
export async function forEachIdentity(
  { store }: Library,
  visit: (identity: Identity) => void,
): Promise<void> {
  await inSlices(store.values<number>("SELECT id FROM recordings"), (id) =>
    store
      .all<Identity>("SELECT id, path, fileName, identifier, sha256 FROM recordings WHERE id = ?", id)
      .forEach(visit),
  );
}
