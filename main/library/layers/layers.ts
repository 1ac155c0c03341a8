/**
 * A restoration is stored as steps, and a step as a layer on each page that it changes. Nothing is rewritten:
 * an edit adds layers, and undo only moves the restoration's head back to the step before.
 */
import type { MarkChange } from "../../../shared/rendition/marks.ts";
import type { Author } from "../callers.ts";
import { found, type Store } from "../database/store.ts";
import type { EncodedAlarms } from "./alarm-layer.ts";
import { deleteBlobIfUnused, putBlob } from "./blobs.ts";
import { sha256 } from "../../files/checksum.ts";

/** "fixed" steps made the version, and cannot be undone. Nothing shows "pending" and "dropped" ones. */
export type StepState = "pending" | "fixed" | "done" | "undone" | "dropped";

export interface StepRow extends Author {
  id: number;
  recordingId: number;
  /** Null for a change of the tracks or the finish, which belong to no one version. */
  restorationId: number | null;
  /** The head that it was made on; null for a version's first. */
  parentId: number | null;
  state: StepState;
  turn: number;
  label: string;
  /** Of a change of tracks: those that undo, or else redo, would put back. */
  tracks: string | null;
  /** Likewise, of a change of the finish. */
  finishId: number | null;
  /** Of an adopted version's first: the alarm file's, which a rebuild needs. */
  corrections: string | null;
}

export interface LayerRow {
  restorationId: number;
  page: number;
  stepId: number;
  alarmsId: number | null;
  firstAlarm: number | null;
  lastAlarm: number | null;
  patchesId: number | null;
  plain: number;
  /** These three are of the whole page, as this layer leaves it. */
  digest: string;
  repairs: number;
  samples: number;
}

export interface NewLayer extends Pick<LayerRow, "page" | "digest" | "repairs" | "samples"> {
  alarms?: EncodedAlarms;
  patches?: Uint8Array | null;
  /** The digests of the tracks' parts of the page. */
  edges?: Edge[];
}

/** The digest of part of a page. It is kept because it cannot be computed while the master is offline. */
export interface Edge {
  pageDigest: string;
  start: number;
  end: number;
  digest: string;
}

export const IS_LIVE = "steps.state IN ('fixed', 'done', 'undone')";

export function stepRow(store: Store, id: number): StepRow {
  return found(store.get("SELECT * FROM steps WHERE id = ?", id), "step", id);
}

export interface SealedStep {
  marks: string | null;
  corrections: string | null;
  checksum: string;
}

export const checksumOfStep = ({ marks, corrections }: Omit<SealedStep, "checksum">): string =>
  marks || corrections ? sha256(`${marks}\n${corrections}`) : "";

export function insertStep(
  store: Store,
  {
    marks = [],
    recipes = [],
    corrections = null,
    ...step
  }: Partial<StepRow> & { marks?: MarkChange[]; recipes?: number[] },
): number {
  const sealed = { marks: marks.length > 0 ? JSON.stringify(marks) : null, corrections };
  return store.insert("steps", {
    ...{ ...step, ...sealed, checksum: checksumOfStep(sealed) },
    begunAt: new Date().toISOString(),
    recipes: JSON.stringify(recipes),
  });
}

export function insertEdge(
  store: Store,
  recordingId: number,
  { pageDigest, start, end, digest }: Edge,
): void {
  store.run(
    "INSERT OR IGNORE INTO edges VALUES (?, ?, ?, ?, ?)",
    recordingId,
    start,
    end,
    pageDigest,
    digest,
  );
}

export function insertLayer(
  store: Store,
  { id: stepId, recordingId, restorationId }: Pick<StepRow, "id" | "recordingId" | "restorationId">,
  { alarms, patches, edges = [], ...page }: NewLayer,
): void {
  store.insert("layers", {
    ...{ restorationId, stepId, ...page },
    alarmsId: alarms && putBlob(store, recordingId, alarms.data),
    firstAlarm: alarms?.firstAlarm,
    lastAlarm: alarms?.lastAlarm,
    patchesId: patches && putBlob(store, recordingId, patches),
  });
  for (const edge of edges) insertEdge(store, recordingId, edge);
}

/** For a rebuild or a change of encoding, which leave the page's digest as it is. */
export function replaceLayer(store: Store, layer: LayerRow, changes: Partial<LayerRow>): void {
  const { alarmsId, patchesId, plain, samples } = { ...layer, ...changes };
  store.run(
    `UPDATE layers SET alarmsId = ?, patchesId = ?, plain = ?, samples = ?
     WHERE restorationId = ? AND page = ? AND stepId = ?`,
    ...[alarmsId, patchesId, plain, samples, layer.restorationId, layer.page, layer.stepId],
  );
  for (const id of [layer.alarmsId, layer.patchesId]) deleteBlobIfUnused(store, id);
}

export function deleteLayer(store: Store, layer: LayerRow): void {
  const { restorationId, page, stepId } = layer;
  store.run(
    "DELETE FROM layers WHERE restorationId = ? AND page = ? AND stepId = ?",
    restorationId,
    page,
    stepId,
  );
  for (const id of [layer.alarmsId, layer.patchesId]) deleteBlobIfUnused(store, id);
}

export function layersOfStep(store: Store, stepId: number): LayerRow[] {
  return store.all("SELECT * FROM layers WHERE stepId = ? ORDER BY page", stepId);
}

/** Returns the first of `count` ids that no alarm has had. Call it in a transaction. */
export function allotAlarmIds(store: Store, restorationId: number, count: number): number {
  const first = (store.setting<number>("lastAlarmId") ?? 0) + 1;
  if (count === 0) return first;
  store.setSetting("lastAlarmId", first + count - 1);
  store.insert("alarmIds", { first, restorationId });
  return first;
}

/** The only restoration that may have this alarm. */
export function ownerOfAlarm(store: Store, id: number): number | undefined {
  return store.value("SELECT restorationId FROM alarmIds WHERE first <= ? ORDER BY first DESC LIMIT 1", id);
}
