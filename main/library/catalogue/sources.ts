/** A source is a carrier and the equipment that played it. */
import type { Source } from "../../../shared/contract/api/catalogue.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import { checkExist, saveRecord, sortedByName } from "./named-records.ts";

const SELECT = `SELECT id, name, carrier, speed, stylus, equaliser, equipment, notes,
  coalesce(presetId, shippedPreset) AS presetId,
  (SELECT count(*) FROM recordings WHERE sourceId = sources.id) AS recordings FROM sources`;

export function listSources({ store }: Library): Source[] {
  return sortedByName(store.all(SELECT));
}

export function getSource({ store }: Library, id: number): Source {
  return found(store.get(`${SELECT} WHERE id = ?`, id), "source", id);
}

export function saveSource(library: Library, fields: Partial<Omit<Source, "recordings">>): Source {
  const { presetId: chosen } = fields;
  // A shipped preset has no row for `presetId` to refer to.
  const [presetId, shippedPreset] = typeof chosen === "string" ? [null, chosen] : [chosen, null];
  checkExist(library, { preset: presetId });
  const columns = chosen === undefined ? fields : { ...fields, presetId, shippedPreset };
  return getSource(library, saveRecord(library, "source", columns));
}
