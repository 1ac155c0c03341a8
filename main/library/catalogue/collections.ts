import type { Collection } from "../../../shared/contract/api/catalogue.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import { saveRecord, sortedByName } from "./named-records.ts";

const SELECT = `SELECT *, (SELECT count(*) FROM recordings WHERE collectionId = collections.id) AS recordings
  FROM collections`;

export function listCollections({ store }: Library): Collection[] {
  return sortedByName(store.all(SELECT));
}

export function saveCollection(
  library: Library,
  fields: Partial<Omit<Collection, "recordings">>,
): Collection {
  const id = saveRecord(library, "collection", fields);
  return found(library.store.get(`${SELECT} WHERE id = ?`, id), "collection", id);
}
