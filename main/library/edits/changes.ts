/** Writes a draft as a step: out of sight and a little at a time, so that showing it takes one short transaction. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { hull, joinSpans } from "../../../shared/engine/basics/spans.ts";
import type { Workers } from "../../../shared/engine/pipeline.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { isRepair } from "../../../shared/rendition/rendition.ts";
import { authorOf } from "../callers.ts";
import { inSlices } from "../in-slices.ts";
import { type AlarmChange, type AlarmRow, encodeAlarms } from "../layers/alarm-layer.ts";
import { trackSpansOf } from "../layers/fingerprints.ts";
import { allotAlarmIds, insertLayer, insertStep } from "../layers/layers.ts";
import { type NetChange, netChange } from "../layers/net-change.ts";
import { patchChange, type PatchChange } from "../layers/page-layer.ts";
import { repairChange } from "../layers/repair-change.ts";
import { currentRow, saveRecipe } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import { sweep } from "../layers/sweep.ts";
import type { Library } from "../library.ts";
import { settleTracks } from "../review/tracks.ts";
import { type Draft, withStoredRecipe } from "./draft.ts";

/** What a step, or its undoing, does. */
export interface Effect {
  /** The alarms that change or go, as they were, and those that change or come, as they will be. */
  before: AlarmRow[];
  after: AlarmRow[];
  /** Where the audio may differ. */
  spans: Span[];
}

export interface StagedStep extends Effect {
  id: number;
}

export interface Staging {
  label: string;
  master: AudioSource;
  /** Chosen by the number of stretches to repair. */
  workersFor(stretches: number): Workers;
  signal?: AbortSignal;
}

/** Lent by `changeCurrent`, which clears away each step that is not committed. */
export type Stage = (draft: Draft, staging: Staging) => Promise<StagedStep>;

/** Past this many windows, each is told as one span: the page redraws and rereads by the span. */
const MOST_DETAILED_WINDOWS = 20;

export function spansOfChange({ windows }: NetChange): Span[] {
  return joinSpans(windows.length > MOST_DETAILED_WINDOWS ? windows.map(hull) : windows.flat());
}

export function noteChange(effect: Effect, before: AlarmRow[], { gone, put }: AlarmChange): void {
  if (gone.length + put.length === 0) return;
  const replaced = new Set([...gone, ...put.map(({ id }) => id)]);
  for (const row of before) if (replaced.has(row.id)) effect.before.push(row);
  for (const row of put) effect.after.push(row);
}

async function beginStep(draft: Draft, label: string, begun: number[]): Promise<number> {
  const { store } = draft.library;
  const { id: restorationId, recordingId } = draft.base.restoration;
  const { id, firstAlarm, recipeIds } = store.stage(() => {
    const saved = draft.newRecipes.map((recipe) => saveRecipe(store, recordingId, recipe));
    return {
      recipeIds: saved,
      firstAlarm: allotAlarmIds(store, restorationId, draft.newAlarms),
      id: insertStep(store, {
        ...{ recordingId, restorationId, label, parentId: draft.base.head, state: "pending" },
        ...authorOf(draft.library),
        marks: draft.markChanges.map((change) => withStoredRecipe(change, saved)),
        recipes: [...draft.recipeIds, ...saved],
      }),
    };
  });
  begun.push(id);
  await draft.renumber(firstAlarm, recipeIds);
  return id;
}

async function stageDraft(draft: Draft, staging: Staging, begun: number[]): Promise<StagedStep> {
  const { base } = draft;
  const { store, restoration } = base;
  const { label, master, workersFor, signal } = staging;
  const id = await beginStep(draft, label, begun);
  const change = await netChange(base, draft, draft.pages);
  const staged: StagedStep = { id, before: [], after: [], spans: spansOfChange(change) };
  const step = { id, recordingId: restoration.recordingId, restorationId: restoration.id };
  function writeLayer(page: number, patches?: PatchChange): void {
    const alarmChange = draft.changeOf(page);
    const alarms = encodeAlarms(alarmChange);
    if (!alarms && !patches?.patches && !change.pages.has(page)) return;
    noteChange(staged, base.alarmsOfPage(page), alarmChange);
    const { digest = "", samples = 0 } = base.historyOf(page).at(-1) ?? {};
    const repairs = draft.alarmsOfPage(page).filter((row) => isRepair(draft, row)).length;
    insertLayer(store, step, { page, digest, samples, ...patches, alarms, repairs });
  }

  const unwritten = new Set(draft.pages);
  const tracks = trackSpansOf(store, restoration.recordingId);
  const order = { before: base, after: draft, master, signal, workers: workersFor(change.windows.length) };
  for await (const repaired of repairChange(order, change.windows)) {
    const patches = patchChange(repaired.master, repaired, master.info, tracks);
    store.stage(() => writeLayer(repaired.page, patches));
    unwritten.delete(repaired.page);
  }
  await inSlices(unwritten, writeLayer, (slice) => store.stage(slice));
  return staged;
}

const MOST_TRIES = 20;

/**
 * Computes from a recording's current rendition, which takes time, and then commits. If another process
 * changed it meanwhile, it computes again. `compute` returns the function that commits.
 */
export async function changeCurrent<T>(
  library: Library,
  recordingId: number,
  compute: (current: StoredRendition | undefined, stage: Stage) => Promise<() => T>,
): Promise<T> {
  const { store } = library;
  async function tryOnce(begun: number[]): Promise<{ result: T } | undefined> {
    const before = currentRow(store, recordingId);
    const isStale = (): boolean => {
      const after = currentRow(store, recordingId);
      return after?.id !== before?.id || after?.revision !== before?.revision;
    };
    const stage: Stage = (draft, staging) => stageDraft(draft, staging, begun);
    const commit = await compute(before && new StoredRendition(store, before), stage).catch(
      (error: unknown) => {
        if (!isStale()) throw error;
      },
    );
    return store.write(() => (commit && !isStale() ? { result: commit() } : undefined));
  }
  async function tidy(begun: number[]): Promise<void> {
    for (const id of begun)
      store.run("UPDATE steps SET state = 'dropped' WHERE id = ? AND state = 'pending'", id);
    await sweep(library, recordingId);
    await settleTracks(library, recordingId);
  }
  return library.inTurn(recordingId, async () => {
    const begun: number[] = [];
    try {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        const committed = await tryOnce(begun);
        if (committed) return committed.result;
      }
    } finally {
      // The change stands, or has failed, either way; and what is left undone here is done by the next.
      await tidy(begun).catch(() => undefined);
    }
    throw new RunoutError(
      "conflict",
      "another program keeps changing this recording. Try again when it is done.",
    );
  });
}
