/** The export profiles that people save in a library, beside those that are shipped. */
import {
  type CopyChoice,
  describeCopy,
  type ExportProfile,
  SHIPPED_PROFILES,
} from "../../../shared/contract/copies.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { found } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { sortedByName } from "./named-records.ts";

const isSameName = (a: string, b: string): boolean =>
  a.localeCompare(b, "en", { sensitivity: "accent" }) === 0;

/** The shipped ones first. */
export function listExportProfiles({ store }: Library): ExportProfile[] {
  const rows = store.all<{ id: number; name: string; copies: string }>("SELECT * FROM exportProfiles");
  return [
    ...SHIPPED_PROFILES,
    ...sortedByName(rows).map((row) => ({ ...row, copies: JSON.parse(row.copies) })),
  ];
}

/** A person's comes first, so that a script means what it meant before a profile of that name was shipped. */
export function findExportProfile(library: Library, name: string): ExportProfile | undefined {
  return listExportProfiles(library).findLast(
    (profile) =>
      isSameName(profile.name, name) || (typeof profile.id === "string" && isSameName(profile.id, name)),
  );
}

const nameOfProfile = ({ store }: Library, id: number): string =>
  found(store.value<string>("SELECT name FROM exportProfiles WHERE id = ?", id), "export profile", id);

/** With no id, makes a new one. */
export function saveExportProfile(
  library: Library,
  { id, name, copies }: { id?: number; name: string; copies: CopyChoice[] },
): ExportProfile {
  const { store } = library;
  return store.write(() => {
    if (id) nameOfProfile(library, id);
    const holder = findExportProfile(library, name);
    if (holder && holder.id !== id) {
      throw new RunoutError(
        "conflict",
        `there is already a profile named "${holder.name}". Choose another name.`,
      );
    }
    const row = { name, copies: JSON.stringify(copies) };
    if (id) store.update("exportProfiles", id, row);
    const profile = { id: id ?? store.insert("exportProfiles", row), name, copies };
    const summary = `${id ? "Changed" : "Created"} the export profile "${name}": ${copies.map(describeCopy).join("; ")}.`;
    logHistory(library, `exportProfile.${id ? "changed" : "created"}`, summary, { details: profile });
    library.events.changed("exportProfiles");
    return profile;
  });
}

export function deleteExportProfile(library: Library, id: number): void {
  library.store.write(() => {
    const summary = `Deleted the export profile "${nameOfProfile(library, id)}".`;
    library.store.run("DELETE FROM exportProfiles WHERE id = ?", id);
    logHistory(library, "exportProfile.deleted", summary, { details: { id } });
    library.events.changed("exportProfiles");
  });
}
