/** Restorations: a recording's versions. One is made out of sight, and published whole. */
import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
import type { Restoration } from "../../../shared/contract/api/restorations.ts";
import { found, now } from "../database/store.ts";
import { logHistory } from "../history.ts";
import type { Library } from "../library.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { refreshTracks } from "../review/tracks.ts";
import { insertRecipe, type StudiedRecipe } from "./recipes.ts";

export interface RestorationRow {
  id: number;
  recordingId: number;
  version: number | null;
  recipeId: number;
  detected: number;
  createdAt: string;
  createdBy: string;
  revision: number;
  alarms: number;
  repairedSamples: number;
  longestAlarm: number;
  protections: string;
}

export function restorationRow({ store }: Library, id: number): RestorationRow {
  return found(store.get("SELECT * FROM restorations WHERE id = ?", id), "restoration", id);
}

export function publishedRow({ store }: Library, id: number): RestorationRow & { version: number } {
  return found(
    store.get("SELECT * FROM restorations WHERE id = ? AND version IS NOT NULL", id),
    "restoration",
    id,
  );
}

export function currentRow(library: Library, recordingId: number): RestorationRow | undefined {
  const { restorationId } = getRecording(library, recordingId);
  return restorationId ? restorationRow(library, restorationId) : undefined;
}

export const protectionsOf = (row: RestorationRow): ChannelSpan[] => JSON.parse(row.protections);

/** The edit that undo would take back, or that redo would make again. */
export function nextEdit(
  { store }: Library,
  restorationId: number,
  direction: "undo" | "redo",
): { id: number; label: string } | undefined {
  const which = direction === "undo" ? "undone = 0 ORDER BY id DESC" : "undone = 1 ORDER BY id";
  return store.get(`SELECT id, label FROM edits WHERE restorationId = ? AND ${which} LIMIT 1`, restorationId);
}

export function getRestoration(library: Library, id: number): Restoration {
  const { store } = library;
  const row = publishedRow(library, id);
  const { recordingId, version, createdAt, createdBy, revision, alarms, repairedSamples } = row;
  const recipe = store.get<Record<"method" | "settings" | "software" | "warnings", string>>(
    "SELECT method, settings, software, warnings FROM recipes WHERE id = ?",
    row.recipeId,
  );
  const { method, settings, software, warnings } = found(recipe, "recipe", row.recipeId);
  const templateSet = store.get<NonNullable<Restoration["templateSet"]>>(
    `SELECT s.id, s.name, v.version FROM recipes JOIN templateVersions AS v ON v.id = templateVersionId
     JOIN templateSets AS s ON s.id = v.templateSetId WHERE recipes.id = ?`,
    row.recipeId,
  );
  return {
    ...{
      id,
      recordingId,
      version,
      method,
      software,
      createdAt,
      createdBy,
      revision,
      alarms,
      repairedSamples,
    },
    current: getRecording(library, recordingId).restorationId === id,
    detected: row.detected === 1,
    settings: JSON.parse(settings),
    templateSet: templateSet ?? null,
    warnings: JSON.parse(warnings),
    protections: protectionsOf(row).map((span, i) => ({ id: i + 1, ...span })),
    undo: nextEdit(library, id, "undo")?.label ?? null,
    redo: nextEdit(library, id, "redo")?.label ?? null,
  };
}

export function listRestorations(library: Library, recordingId: number): Restoration[] {
  return library.store
    .values<number>(
      "SELECT id FROM restorations WHERE recordingId = ? AND version IS NOT NULL ORDER BY version DESC",
      getRecording(library, recordingId).id,
    )
    .map((id) => getRestoration(library, id));
}

/** Without a job, it begins empty, for a person's own alarms. */
export function beginRestoration(
  library: Library,
  recordingId: number,
  recipe: StudiedRecipe,
  job?: { id: number; createdBy: string },
): number {
  return library.store.write(() =>
    library.store.insert("restorations", {
      recordingId: getRecording(library, recordingId).id,
      jobId: job?.id,
      recipeId: insertRecipe(library, recordingId, recipe),
      detected: job ? 1 : 0,
      createdAt: now(),
      createdBy: job?.createdBy ?? library.person,
    }),
  );
}

/** Removes it, with its recipe, unless it has been published. */
export function discardUnfinished({ store }: Library, id: number): void {
  store.run(
    "DELETE FROM recipes WHERE id = (SELECT recipeId FROM restorations WHERE id = ? AND version IS NULL)",
    id,
  );
}

function setCurrent(library: Library, { id, recordingId }: RestorationRow): void {
  library.store.update("recordings", recordingId, { restorationId: id });
  refreshTracks(library, recordingId);
  library.events.changed("restorations");
}

/** Numbers it, and makes it current. Call it in a transaction. */
export function publishRestoration(library: Library, id: number): void {
  const row = restorationRow(library, id);
  const version =
    library.store.count("restorations WHERE recordingId = ? AND version IS NOT NULL", row.recordingId) + 1;
  library.store.update("restorations", id, { version });
  setCurrent(library, row);
  const { method, settings, templateSet, software, alarms } = getRestoration(library, id);
  const { fileName } = getRecording(library, row.recordingId);
  const summary = row.detected
    ? `Restored ${fileName} with ${method}, as version ${version}.`
    : `Began version ${version} of ${fileName} by hand.`;
  logHistory(library, "restoration.made", summary, {
    recordingId: row.recordingId,
    person: row.createdBy,
    details: { restorationId: id, version, method, settings, templateSet, software, alarms },
  });
}

export async function makeCurrent(library: Library, id: number): Promise<Restoration> {
  const { recordingId, version } = publishedRow(library, id);
  return library.inTurn(recordingId, () =>
    library.store.write(() => {
      setCurrent(library, publishedRow(library, id));
      const summary = `Made version ${version} of ${getRecording(library, recordingId).fileName} current.`;
      logHistory(library, "restoration.chosen", summary, { recordingId, details: { restorationId: id } });
      return getRestoration(library, id);
    }),
  );
}
