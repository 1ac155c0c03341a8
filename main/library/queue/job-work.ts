/** What each kind of job does. Each is safe to abandon at any moment, and to begin again. */
import type { JobKind } from "../../../shared/contract/api/queue.ts";
import { restoreSegments, type RestoredSegment } from "../../../shared/engine/pipeline.ts";
import { scanSource } from "../../../shared/engine/scan.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { type MadeRestoration, readAdoption } from "../restorations/adoption.ts";
import { withMaster } from "../audio.ts";
import type { Library } from "../library.ts";
import { describeLoss, requireMaster, verifyMaster } from "../masters/masters.ts";
import { insertAlarms, rowOf } from "../restorations/alarms.ts";
import { applyDraft, changeCurrent } from "../edits/changes.ts";
import { Draft } from "../edits/draft.ts";
import { appendPatches } from "../restorations/patches.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { repairDraft } from "../edits/repair-draft.ts";
import { carryEdits } from "../edits/rescan.ts";
import {
  beginRestoration,
  discardUnfinished,
  publishRestoration,
  restorationRow,
} from "../restorations/restorations.ts";
import { saveScan } from "../catalogue/scans.ts";

export interface JobRow {
  id: number;
  kind: JobKind;
  recordingId: number;
  method: string;
  settings: string;
  templateVersionId: number | null;
  alarmFile: string | null;
  createdBy: string;
}

export interface JobControl {
  signal: AbortSignal;
  report(progress: number): void;
  /** Waits while the queue is paused. */
  whenUnpaused(): Promise<void>;
  /** Commits the job's result and marks it done, at one stroke. Throws if it has been cancelled. */
  finish(commit?: () => void): void;
}

/** Results are written in pieces this small, so that the API's thread is never held for long. */
const ALARMS_A_WRITE = 1000;

async function startRestoring(
  library: Library,
  job: JobRow,
  master: AudioReader,
  signal: AbortSignal,
): Promise<MadeRestoration> {
  if (job.alarmFile !== null)
    return readAdoption(library, { ...job, alarmFile: job.alarmFile }, master, signal);
  const workers = library.workers("queue");
  const treatment = { ...job, settings: JSON.parse(job.settings) };
  const studied = await studyMaster(library, master.path, treatment, { workers, signal });
  return { studied, segments: restoreSegments(master, studied.recipe, workers, { signal }) };
}

async function restore(library: Library, job: JobRow, control: JobControl): Promise<void> {
  const workers = library.workers("queue");
  await withMaster(library, job.recordingId, async (master) => {
    const { studied, segments, onPublished } = await startRestoring(library, job, master, control.signal);
    const id = beginRestoration(library, job.recordingId, studied, job);
    try {
      let held: Pick<RestoredSegment, "span" | "alarms" | "patches">[] = [];
      for await (const { span, alarms, patches } of segments) {
        held.push({ span, alarms, patches });
        if (span.end === master.info.frames || held.flatMap((each) => each.alarms).length >= ALARMS_A_WRITE) {
          library.store.write(() => {
            for (const segment of held) {
              insertAlarms(library, id, segment.alarms.map(rowOf));
              appendPatches(library, id, segment.span, segment.patches);
            }
          });
          held = [];
        }
        control.report(span.end / master.info.frames);
        await control.whenUnpaused();
      }
      // Repairs of a master that was written to meanwhile would fit neither its old bytes nor its new.
      await requireMaster(library, job.recordingId);
      // Edits are carried over last, so that those made while the job ran are kept too.
      await changeCurrent(library, job.recordingId, async (earlier) => {
        const draft = new Draft(library, restorationRow(library, id));
        if (earlier) await carryEdits(draft, earlier);
        const repairs = await repairDraft(draft, master, workers);
        return () =>
          control.finish(() => {
            if (!draft.isEmpty) applyDraft(draft, repairs);
            publishRestoration(library, id);
            onPublished?.();
          });
      });
    } finally {
      discardUnfinished(library, id);
    }
  });
}

async function verify(library: Library, job: JobRow, control: JobControl): Promise<void> {
  const { outcome, path } = await verifyMaster(library, job.recordingId, control.signal);
  if (outcome !== "intact") throw new RunoutError("conflict", describeLoss(path, outcome));
  control.finish();
}

async function scan(library: Library, job: JobRow, control: JobControl): Promise<void> {
  const pool = library.workers("queue");
  const result = await withMaster(library, job.recordingId, (master) =>
    scanSource(
      master,
      {
        threads: pool.threads,
        classify: (task) => control.whenUnpaused().then(() => pool.run("classify", task)),
      },
      { signal: control.signal, onProgress: control.report },
    ),
  );
  control.finish(() => saveScan(library, job.recordingId, result));
}

export const JOB_WORK: Record<JobKind, typeof restore> = { restore, verify, scan };
