/** A source is a carrier and the equipment that played it. */
import type { Source } from "../../../shared/contract/api/catalogue.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import { checkExist, saveRecord, sortedByName } from "./named-records.ts";

const SELECT =
  "SELECT *, (SELECT count(*) FROM recordings WHERE sourceId = sources.id) AS recordings FROM sources";

export function listSources({ store }: Library): Source[] {
  return sortedByName(store.all(SELECT));
}

export function getSource({ store }: Library, id: number): Source {
  return found(store.get(`${SELECT} WHERE id = ?`, id), "source", id);
}

export function saveSource(library: Library, fields: Partial<Omit<Source, "recordings">>): Source {
  checkExist(library, { preset: fields.presetId });
  return getSource(library, saveRecord(library, "source", fields));
}
