/** Restorations: a recording's versions. One is made out of sight, and published whole. */
import type { Restoration } from "../../../shared/contract/api/restorations.ts";
import { joinByChannel } from "../../../shared/engine/basics/spans.ts";
import type { ExactTreatment } from "../catalogue/presets.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { found } from "../database/store.ts";
import { forgetEarlyFindings } from "../finish/findings.ts";
import { logHistory } from "../history.ts";
import { deleteBlobIfUnused, unusedBlobs } from "../layers/blobs.ts";
import {
  currentRow,
  deleteUnusedRecipes,
  publishedRow,
  publishedRows,
  restorationRow,
  type RestorationRow,
} from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import { nextSteps } from "../layers/undo-history.ts";
import type { Library } from "../library.ts";
import { refreshTracks } from "../review/tracks.ts";
import { outdateRatings, rateRecording } from "../spots/ratings.ts";

const CARRIED = "steps WHERE restorationId = ? AND state = 'fixed' AND parentId IS NOT NULL";
const NOT_AS_ADOPTED =
  "People's edits of the version before were carried over, so its samples may not be those of the adopted file.";

/** Why a version may not be deleted. */
export function reasonToKeep({ store }: Library, { id, recordingId }: RestorationRow): string | null {
  const reasons = {
    "it is the current version": "recordings WHERE id = ? AND restorationId = ?",
    "an approval rests on it": "reviews WHERE recordingId = ? AND restorationId = ? AND verdict = 'approved'",
    "it was exported":
      "history WHERE recordingId = ? AND action = 'recording.exported' AND details ->> 'restorationId' = ?",
    "it is being exported": `restorations WHERE recordingId = ? AND id = ? AND heldUntil > strftime('%FT%T')`,
  };
  return Object.entries(reasons).find(([, from]) => store.count(from, recordingId, id) > 0)?.[0] ?? null;
}

export function getRestoration(library: Library, id: number): Restoration {
  const { store } = library;
  const row = publishedRow(store, id);
  const { recordingId, version, createdAt, createdBy, revision, alarms, repairedSamples } = row;
  const recipe = store.get<
    Record<"method" | "settings" | "software" | "warnings", string> & { revision: number }
  >("SELECT method, revision, settings, software, warnings FROM recipes WHERE id = ?", row.recipeId);
  const {
    method,
    revision: methodRevision,
    settings,
    software,
    warnings,
  } = found(recipe, "recipe", row.recipeId);
  const templateSet = store.get<NonNullable<Restoration["templateSet"]>>(
    `SELECT s.id, s.name, v.version FROM recipes JOIN templateVersions AS v ON v.id = templateVersionId
     JOIN templateSets AS s ON s.id = v.templateSetId WHERE recipes.id = ?`,
    row.recipeId,
  );
  const protections = joinByChannel(new StoredRendition(store, row).marks.protections.all);
  return {
    ...{ id, recordingId, version, method, methodRevision, software, createdAt, createdBy },
    ...{ revision, alarms, repairedSamples },
    current: currentRow(store, recordingId)?.id === id,
    detected: row.detected === 1,
    settings: JSON.parse(settings),
    templateSet: templateSet ?? null,
    warnings: [
      ...JSON.parse(warnings),
      ...(row.masterWarning ? [row.masterWarning] : []),
      ...(row.finishWarning ? [row.finishWarning] : []),
      ...(row.adopted && store.count(CARRIED, id) > 0 ? [NOT_AS_ADOPTED] : []),
    ],
    protections: protections
      .sort((a, b) => a.start - b.start || a.channel - b.channel)
      .map((span, i) => ({ id: i + 1, ...span })),
    ...nextSteps(store, { recordingId, restorationId: id }),
    keptBecause: reasonToKeep(library, row),
  };
}

export function listRestorations(library: Library, recordingId: number): Restoration[] {
  const rows = publishedRows(library.store, getRecording(library, recordingId).id);
  return rows.map(({ id }) => getRestoration(library, id));
}

/** The version that a job made, if it got that far. */
export function restorationOfJob(
  library: Library,
  recordingId: number,
  jobId: number,
): Restoration | undefined {
  const sql = "SELECT id FROM restorations WHERE recordingId = ? AND jobId = ? AND version IS NOT NULL";
  const id = library.store.value<number>(sql, recordingId, jobId);
  return id ? getRestoration(library, id) : undefined;
}

/** Whether the current version came of a search: of any, or of one with this very treatment. */
export function isRestoredWith({ store }: Library, recordingId: number, treatment?: ExactTreatment): boolean {
  const current = currentRow(store, recordingId);
  if (!current?.detected || !treatment) return Boolean(current?.detected);
  const { method, settings, templateVersionId } = treatment;
  const same = "recipes WHERE id = ? AND method = ? AND settings = ? AND templateVersionId IS ?";
  return store.count(same, current.recipeId, method, JSON.stringify(settings), templateVersionId) > 0;
}

/** Removes it, with all that it alone used, unless it has been published. */
export function discardUnfinished({ store }: Library, id: number): void {
  const recordingId = store.value<number>(
    "SELECT recordingId FROM restorations WHERE id = ? AND version IS NULL",
    id,
  );
  if (recordingId === undefined) return;
  store.write(() => {
    store.run("DELETE FROM restorations WHERE id = ? AND version IS NULL", id);
    for (const blob of unusedBlobs(store, recordingId)) deleteBlobIfUnused(store, blob);
    deleteUnusedRecipes(store, recordingId);
  });
}

/** Adds up a version's pages. Call it in a transaction. */
export function recount({ store }: Library, id: number): void {
  const { repairs, samples } = new StoredRendition(store, restorationRow(store, id)).totalsIn();
  store.update("restorations", id, { alarms: repairs, repairedSamples: samples });
}

/** By one step, forward or back. Call it in a transaction. */
export function moveHead(library: Library, id: number, headId: number): void {
  const { store } = library;
  const row = restorationRow(store, id);
  const step = Math.max(headId, row.headId);
  const [before, after] = [row.headId, headId].map((head) =>
    new StoredRendition(store, row, head).totalsUnder(step),
  );
  store.update("restorations", id, {
    headId,
    revision: row.revision + 1,
    alarms: row.alarms + after.repairs - before.repairs,
    repairedSamples: row.repairedSamples + after.samples - before.samples,
  });
  outdateRatings(library, row.recordingId);
}

/** Call it in a transaction. */
export function setCurrent(library: Library, { id, recordingId }: RestorationRow): void {
  library.store.update("recordings", recordingId, { restorationId: id });
  refreshTracks(library, recordingId);
  rateRecording(library, recordingId, "cleared");
  library.events.changed("restorations");
}

/** Gives it a number that no version has had, and makes it current. Call it in a transaction. */
export function publishRestoration(library: Library, id: number): void {
  const { store } = library;
  const row = restorationRow(store, id);
  const version = store.value<number>(
    "UPDATE recordings SET lastVersion = lastVersion + 1 WHERE id = ? RETURNING lastVersion",
    row.recordingId,
  );
  forgetEarlyFindings(store, row.recordingId);
  store.update("restorations", id, { version });
  recount(library, id);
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
