/** Template sets and their numbered versions. A trigger keeps each version as it was saved. */
import type { TemplateSetEntry, TemplateSetVersion } from "../../../shared/contract/api/template-sets.ts";
import type { TemplateSet } from "../../../shared/contract/template-set.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { formatTemplateSet, parseTemplateSet } from "../../../shared/formats/template-set-file.ts";
import { checksumOfSet, sha256 } from "../../files/checksum.ts";
import { found, now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { checkExist } from "../catalogue/named-records.ts";

interface SetChanges {
  name?: string;
  sourceId?: number | null;
}

export function getTemplateSetEntry({ store }: Library, id: number): TemplateSetEntry {
  const set = store.get<Omit<TemplateSetEntry, "versions" | "unsaved">>(
    "SELECT * FROM templateSets WHERE id = ?",
    id,
  );
  const versions = store.all<TemplateSetVersion>(
    `SELECT version, createdAt, createdBy, note, sampleRate, templates, clicks, tails
     FROM templateVersions WHERE templateSetId = ? ORDER BY version DESC`,
    id,
  );
  const unsaved = store.count("templateEdits WHERE templateSetId = ? AND undone = 0", id) > 0;
  return { ...found(set, "template set", id), unsaved, versions };
}

export function listTemplateSets(library: Library): TemplateSetEntry[] {
  const ids = library.store.values<number>("SELECT id FROM templateSets ORDER BY name COLLATE NOCASE, id");
  return ids.map((id) => getTemplateSetEntry(library, id));
}

/** With no version, the newest. */
export function templateVersionIdOf({ store }: Library, id: number, version?: number): number {
  const versionId = store.value<number>(
    `SELECT id FROM templateVersions WHERE templateSetId = ? AND version = coalesce(?, version)
     ORDER BY version DESC LIMIT 1`,
    id,
    version ?? null,
  );
  return found(versionId, version ? `version ${version} of template set` : "template set", id);
}

/** The text that a version exports as, and whose SHA-256 is recorded. */
export function templateVersionFile({ store }: Library, versionId: number): string {
  const row = store.get<{ json: string; recorded: string; name: string; version: number }>(
    `SELECT json, sha256 AS recorded, name, version FROM templateVersions AS v
     JOIN templateSets AS s ON s.id = templateSetId WHERE v.id = ?`,
    versionId,
  );
  const { json, recorded, name, version } = found(row, "template set version", versionId);
  if (sha256(json) === recorded) return json;
  throw new RunoutError(
    "malformed",
    `version ${version} of the template set "${name}" is damaged. Restore the library from a backup.`,
  );
}

export function checkTemplateSets(library: Library): void {
  for (const id of library.store.values<number>("SELECT id FROM templateVersions"))
    templateVersionFile(library, id);
}

export function readTemplateVersion(library: Library, versionId: number): TemplateSet {
  return parseTemplateSet(library.store.database.name, templateVersionFile(library, versionId));
}

export function templateVersionWith({ store }: Library, checksum: string | undefined): number | undefined {
  return store.value<number>("SELECT id FROM templateVersions WHERE sha256 = ?", checksum ?? null);
}

/** The id of a set whose newest version is exactly this. */
export function findTemplateSet({ store }: Library, set: TemplateSet): number | undefined {
  return store.value<number>(
    `SELECT templateSetId FROM templateVersions AS v WHERE sha256 = ?
     AND version = (SELECT max(version) FROM templateVersions WHERE templateSetId = v.templateSetId)`,
    checksumOfSet(set),
  );
}

/** Saves the next version of set `id` or, with no id, the first of a new set. */
export function saveTemplateSet(
  library: Library,
  set: TemplateSet,
  { id, sourceId, note }: { id?: number; sourceId?: number | null; note: string },
): TemplateSetEntry {
  const { store } = library;
  const json = formatTemplateSet(set);
  return store.write(() => {
    checkExist(library, { source: sourceId });
    const templateSetId = id ?? store.insert("templateSets", { name: set.name || "Untitled", sourceId });
    const { name, versions } = getTemplateSetEntry(library, templateSetId);
    const version = versions.length + 1;
    const checksum = sha256(json);
    store.insert("templateVersions", {
      templateSetId,
      version,
      createdAt: now(),
      createdBy: library.person,
      note,
      sampleRate: set.sampleRate,
      templates: set.templates.length,
      clicks: set.clicks.length,
      tails: set.tails?.length ?? 0,
      sha256: checksum,
      json,
    });
    logHistory(library, "templateSet.saved", `Saved version ${version} of the template set "${name}".`, {
      details: { id: templateSetId, version, sha256: checksum, note },
    });
    library.events.changed("templateSets");
    return getTemplateSetEntry(library, templateSetId);
  });
}

export function updateTemplateSet(library: Library, id: number, changes: SetChanges): TemplateSetEntry {
  return library.store.write(() => {
    checkExist(library, { source: changes.sourceId });
    const summary = `Changed the template set "${getTemplateSetEntry(library, id).name}".`;
    library.store.update("templateSets", id, changes);
    logHistory(library, "templateSet.changed", summary, { details: { id, ...changes } });
    library.events.changed("templateSets");
    return getTemplateSetEntry(library, id);
  });
}

export function deleteTemplateSet(library: Library, id: number): void {
  const { store } = library;
  const usingIt = "templateVersionId IN (SELECT id FROM templateVersions WHERE templateSetId = ?)";
  const users = {
    "a restoration": `recipes WHERE ${usingIt}`,
    "a job in the queue": `jobs WHERE state IN ('waiting', 'running') AND ${usingIt}`,
    "a preset": "presets WHERE templateSetId = ?",
  };
  store.write(() => {
    const { name } = getTemplateSetEntry(library, id);
    for (const [user, from] of Object.entries(users)) {
      if (store.count(from, id) === 0) continue;
      throw new RunoutError("conflict", `the template set "${name}" cannot be deleted, as ${user} uses it.`);
    }
    store.run("DELETE FROM templateSets WHERE id = ?", id);
    logHistory(library, "templateSet.deleted", `Deleted the template set "${name}".`, { details: { id } });
    library.events.changed("templateSets", "jobs");
  });
}
