/** A set's file holds its name, and a version is that file and never changes. So a new name makes a new version. */
import type { TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
import type { Library } from "../library.ts";
import {
  getTemplateSetEntry,
  readTemplateVersion,
  saveTemplateSet,
  templateVersionIdOf,
  updateTemplateSet,
} from "./template-sets.ts";

/** Unsaved edits stay unsaved. */
export function saveUnderPresentName(library: Library, id: number): TemplateSetEntry {
  return library.store.write(() => {
    const entry = getTemplateSetEntry(library, id);
    const set = readTemplateVersion(library, templateVersionIdOf(library, id));
    if (set.name === entry.name) return entry;
    return saveTemplateSet(
      library,
      { ...set, name: entry.name },
      { id, note: `Renamed from “${set.name}”.` },
    );
  });
}

export function changeTemplateSet(
  library: Library,
  id: number,
  changes: { name?: string; sourceId?: number | null },
): TemplateSetEntry {
  return library.store.write(() => {
    const entry = updateTemplateSet(library, id, changes);
    return changes.name === undefined ? entry : saveUnderPresentName(library, id);
  });
}
