/** Collections, sources and presets are kept alike: records with a unique name, whose changes enter the history. */
import { RunoutError } from "../../../shared/errors.ts";
import { inNameOrder } from "../../../shared/name-order.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";

export type RecordKind = "collection" | "source" | "preset";

export function nameOf({ store }: Library, kind: RecordKind, id: number): string {
  return found(store.value<string>(`SELECT name FROM ${kind}s WHERE id = ?`, id), kind, id);
}

export function sortedByName<Named extends { name: string }>(records: Named[]): Named[] {
  return records.sort((a, b) => inNameOrder(a.name, b.name));
}

export function namesOf({ store }: Library, kind: RecordKind): { id: number; name: string }[] {
  return sortedByName(store.all(`SELECT id, name FROM ${kind}s`));
}

export function idOfName({ store }: Library, kind: RecordKind, name: string): number | undefined {
  return store.value<number>(`SELECT id FROM ${kind}s WHERE name = ?`, name);
}

/** Returns the id. */
export function findOrMakeRecord(library: Library, kind: RecordKind, name: string): number {
  return library.store.write(() => idOfName(library, kind, name) ?? saveRecord(library, kind, { name }));
}

/** Throws unless each id that is given exists. */
export function checkExist(library: Library, ids: Partial<Record<RecordKind, number | null>>): void {
  for (const [kind, id] of Object.entries(ids)) if (id) nameOf(library, kind as RecordKind, id);
}

/** With no id, makes a new record. Returns the id. */
export function saveRecord(
  library: Library,
  kind: RecordKind,
  { id, ...fields }: { id?: number; name?: string; [field: string]: unknown },
): number {
  const { store } = library;
  return store.write(() => {
    checkExist(library, { [kind]: id });
    const holder = fields.name === undefined ? undefined : idOfName(library, kind, fields.name);
    if (holder !== undefined && holder !== id) {
      throw new RunoutError(
        "conflict",
        `there is already a ${kind} named "${fields.name}". Choose another name.`,
      );
    }
    if (id) store.update(`${kind}s`, id, fields);
    const saved = id ?? store.insert(`${kind}s`, fields);
    const summary = `${id ? "Changed" : "Created"} the ${kind} "${nameOf(library, kind, saved)}".`;
    logHistory(library, `${kind}.${id ? "changed" : "created"}`, summary, {
      details: { id: saved, ...fields },
    });
    library.events.changed(`${kind}s`);
    return saved;
  });
}

export function deleteRecord(library: Library, kind: RecordKind, id: number): void {
  library.store.write(() => {
    const summary = `Deleted the ${kind} "${nameOf(library, kind, id)}".`;
    library.store.run(`DELETE FROM ${kind}s WHERE id = ?`, id);
    logHistory(library, `${kind}.deleted`, summary, { details: { id } });
    library.events.changed(`${kind}s`, "sources", "recordings", "templateSets");
  });
}
