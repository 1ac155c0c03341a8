/** What each kind of job does. Each is safe to abandon at any moment, and to begin again. */
import type { JobKind } from "../../../shared/contract/api/queue.ts";
import { release } from "../../../shared/engine/basics/samples.ts";
import { ClippingMeter } from "../../../shared/engine/detect/clipping-meter.ts";
import { restoreSegments } from "../../../shared/engine/pipeline.ts";
import { scanSource } from "../../../shared/engine/scan.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { Marks } from "../../../shared/rendition/marks.ts";
import type { Segment } from "../../../shared/rendition/segment.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { withMaster } from "../audio.ts";
import { saveScan } from "../catalogue/scans.ts";
import { carryEdits } from "../edits/carry.ts";
import { changeCurrent } from "../edits/changes.ts";
import { Draft } from "../edits/draft.ts";
import { inheritFinish } from "../finish/presets.ts";
import { restorationRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { requireMaster } from "../masters/masters.ts";
import { type MadeRestoration, readAdoption } from "../restorations/adoption.ts";
import { beginRestoration } from "../restorations/first-step.ts";
import { studyMaster } from "../restorations/recipes.ts";
import { discardUnfinished, publishRestoration } from "../restorations/restorations.ts";
import { PassingExamination } from "../spots/as-made.ts";
import { currentFindings } from "../spots/current.ts";
import { isRated } from "../spots/ratings.ts";
import { faultsOf, verifyRecording } from "../upkeep/verify.ts";

export interface JobRow {
  id: number;
  kind: JobKind;
  recordingId: number;
  method: string;
  settings: string;
  templateVersionId: number | null;
  alarmFile: string | null;
  /** The `Offer` of its preset. */
  finish: string | null;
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
  const segments = restoreSegments(master, studied.recipe, workers, { signal });
  function onPublished(id: number): void {
    const offer = job.finish === null ? undefined : JSON.parse(job.finish);
    const finishWarning = inheritFinish(library, job.recordingId, offer, job.createdBy);
    library.store.update("restorations", id, { finishWarning });
  }
  return { beginning: { recipes: [studied], detected: true }, segments, onPublished };
}

async function* paced(
  segments: AsyncIterable<Segment>,
  frames: number,
  control: JobControl,
  clipping: ClippingMeter,
): AsyncGenerator<Segment> {
  for await (const segment of segments) {
    clipping.add(segment.original, segment.span.start);
    yield segment;
    release(segment.original);
    control.report(segment.span.end / frames);
    await control.whenUnpaused();
  }
}

async function restore(library: Library, job: JobRow, control: JobControl): Promise<void> {
  const { store } = library;
  const { signal } = control;
  await withMaster(library, job.recordingId, async (master) => {
    const { beginning, segments, onPublished } = await startRestoring(library, job, master, signal);
    const { id, fill } = beginRestoration(library, job.recordingId, { ...beginning, job });
    const clipping = new ClippingMeter(master.info);
    const how = { master, workers: library.workers("queue"), signal };
    const spots = new PassingExamination(how, beginning.marks ?? new Marks());
    try {
      await fill(paced(spots.of(segments), master.info.frames, control, clipping), master.info);
      spots.save(new StoredRendition(store, restorationRow(store, id)));
      // Repairs of a master that was written to meanwhile would fit neither its old bytes nor its new.
      await requireMaster(library, job.recordingId);
      // Edits are carried over last, so that those made while the job ran are kept too.
      await changeCurrent(library, job.recordingId, async (earlier, stage) => {
        const draft = new Draft(library, new StoredRendition(store, restorationRow(store, id)));
        if (earlier) await carryEdits(draft, earlier);
        const staging = { label: "", master, signal, workersFor: () => library.workers("queue") };
        const carried = draft.isEmpty ? undefined : await stage(draft, staging);
        return () =>
          control.finish(() => {
            if (carried) store.update("steps", carried.id, { state: "fixed" });
            if (carried) store.update("restorations", id, { headId: carried.id });
            store.update("restorations", id, { masterWarning: clipping.warning ?? null });
            publishRestoration(library, id);
            onPublished?.(id);
          });
      });
    } finally {
      discardUnfinished(library, id);
    }
  });
  // Only where edits were carried over is there more to examine. The job is done whatever comes of it.
  if (!isRated(library, job.recordingId))
    await currentFindings(library, job.recordingId, undefined, { lane: "queue" }).catch(() => undefined);
}

async function verify(library: Library, job: JobRow, control: JobControl): Promise<void> {
  const faults = faultsOf(await verifyRecording(library, job.recordingId, control.signal));
  if (faults.length > 0) throw new RunoutError("conflict", faults.join(" "));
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
