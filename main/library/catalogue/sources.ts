/** A source is a carrier and the equipment that played it. */
import type { Source } from "../../../shared/contract/api/catalogue.ts";
import type { GivenSettings } from "../../../shared/engine/finish/settings.ts";
import { found } from "../database/store.ts";
import type { Library } from "../library.ts";
import { checkExist, saveRecord, sortedByName } from "./named-records.ts";
import { storedSettings } from "./shared-finish.ts";

const SELECT = `SELECT id, name, carrier, speed, stylus, equaliser, equipment, notes, finish,
  (SELECT json_object('from', fileName, 'by', createdBy, 'at', createdAt) FROM keptNoises WHERE sourceId = sources.id) AS keptNoise,
  coalesce(presetId, shippedPreset) AS presetId,
  (SELECT count(*) FROM recordings WHERE sourceId = sources.id) AS recordings FROM sources`;

type SourceRow = Omit<Source, "finish" | "keptNoise"> & { finish: string; keptNoise: string | null };

function sourceOf(row: SourceRow): Source {
  return { ...row, finish: JSON.parse(row.finish), keptNoise: JSON.parse(row.keptNoise ?? "null") };
}

export function listSources({ store }: Library): Source[] {
  return sortedByName(store.all<SourceRow>(SELECT)).map(sourceOf);
}

export function getSource({ store }: Library, id: number): Source {
  return sourceOf(found(store.get<SourceRow>(`${SELECT} WHERE id = ?`, id), "source", id));
}

export function saveSource(
  library: Library,
  fields: Partial<Omit<Source, "recordings" | "keptNoise" | "finish">> & { finish?: GivenSettings },
): Source {
  const { presetId: chosen } = fields;
  // A shipped preset has no row for `presetId` to refer to.
  const [presetId, shippedPreset] = typeof chosen === "string" ? [null, chosen] : [chosen, null];
  checkExist(library, { preset: presetId });
  const columns = chosen === undefined ? fields : { ...fields, presetId, shippedPreset };
  return getSource(
    library,
    saveRecord(library, "source", { ...columns, finish: storedSettings(fields.finish) }),
  );
}
