/** Which recordings have their masters at given places, under whatever name a link gives them. */
import { basename, resolve } from "node:path";
import { realLocation } from "../../files/output-guard.ts";
import type { Library } from "../library.ts";

export interface Owner {
  id: number;
  sha256: string;
}

/** For many paths at once, as it reads through every recording. */
export async function ownersOf(library: Library, paths: string[]): Promise<Map<string, Owner[]>> {
  const locations = new Map<string, string>();
  for (const path of paths) locations.set(path, await realLocation(path));
  const namesakes = library.store.all<Owner & { path: string; relativePath: string }>(
    `SELECT id, sha256, path, relativePath FROM recordings
     WHERE fileName COLLATE NOCASE IN (SELECT value FROM json_each(?))`,
    JSON.stringify([...locations].flat().map((path) => basename(path))),
  );
  const owners = new Map([...locations.values()].map((location) => [location, new Set<Owner>()]));
  for (const row of namesakes) {
    for (const place of new Set([row.path, resolve(library.folder, row.relativePath)]))
      owners.get(locations.get(place) ?? (await realLocation(place)))?.add(row);
  }
  return new Map([...locations].map(([path, location]) => [path, [...(owners.get(location) ?? [])]]));
}
