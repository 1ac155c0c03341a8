/** Restores one master to files on disk. */
import type { Settings } from "../../shared/contract/parameters.ts";
import { ClippingMeter } from "../../shared/engine/detect/clipping-meter.ts";
import { restoreSegments } from "../../shared/engine/pipeline.ts";
import type { PreparedRecipe } from "../../shared/engine/recipe.ts";
import { release } from "../../shared/engine/basics/samples.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";
import { namingFile } from "../../shared/errors.ts";
import { VERSION } from "../../shared/version.ts";
import { startMd5Check } from "../audio/embedded-md5.ts";
import { openAudio } from "../audio/open-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import type { WorkerPool } from "../workers/worker-pool.ts";
import type { FinishSummary } from "./finish-file.ts";
import { type FinishChoice, requestFinish } from "./finish-request.ts";
import { type Conclusion, type Output, type OutputPaths, withOutputs } from "./outputs.ts";
import { SegmentSpool } from "./segment-spool.ts";
import type { AlarmFileEnding } from "../../shared/formats/alarm-file-finish.ts";
import { type Correction, corrected } from "../../shared/rendition/corrections.ts";
import { countKinds, kindClauses, type KindCounts } from "../../shared/rendition/damage.ts";
import type { Account, TemplateSetReference } from "../../shared/rendition/rendition.ts";
import { repairAccount } from "../../shared/rendition/repair.ts";
import type { Segment } from "../../shared/rendition/segment.ts";
import { counted } from "../../shared/words.ts";

export interface RestorationPlan extends PreparedRecipe {
  /** Repair these alarms, and detect nothing. */
  given?: { account: Account; corrections: Correction[] };
  templateSet?: TemplateSetReference;
  /** An alarm file's finish and copies. */
  ending?: AlarmFileEnding;
}

export interface FileJob {
  input: string;
  outputs: OutputPaths;
  overwrite: boolean;
  finish?: FinishChoice;
  plan(master: AudioReader): Promise<RestorationPlan>;
  onProgress?(share: number): void;
}

export interface FileSummary {
  method: string;
  settings: Settings;
  seconds: number;
  /** Counted in each channel. */
  repairs: number;
  /** Of those, the ones that matched a template. */
  templateMatches: number;
  /** And the ones that are more than clicks. */
  kinds: KindCounts;
  samplesChanged: number;
  shareChanged: number;
  timesRealTime: number;
  finish?: FinishSummary;
  /** With a file of spots: how many it lists, and its rating of the damage that is left. */
  spots?: number;
  remaining?: number;
  warnings: string[];
}

/** Past this, noise or music is probably being taken for clicks. */
const HIGH_SHARE_CHANGED = 0.15;

/** Each stage's time, roughly, for the progress. */
const COSTS = { repairs: 1, spots: 0.2, finish: 0.4 };
type Stage = keyof typeof COSTS;

function progressThrough(stages: Stage[], job: FileJob): (stage: Stage) => (share: number) => void {
  const costOf = (some: Stage[]): number => some.reduce((sum, stage) => sum + COSTS[stage], 0);
  return (stage) => (share) =>
    job.onProgress?.(
      (costOf(stages.slice(0, stages.indexOf(stage))) + COSTS[stage] * share) / costOf(stages),
    );
}

function countChanged({ original, span, patches }: Segment): number {
  let changed = 0;
  for (const { channel, start, samples } of patches) {
    const before = original[channel];
    const offset = start - span.start;
    for (let i = 0; i < samples.length; i++) if (samples[i] !== before[offset + i]) changed++;
  }
  return changed;
}

async function* segmentsOf(
  { recipe, given }: RestorationPlan,
  master: AudioReader,
  pool: WorkerPool,
  warn: (message: string) => void,
): AsyncGenerator<Segment> {
  if (!given) return yield* restoreSegments(master, recipe, pool);
  let unfitting = 0;
  yield* corrected(
    repairAccount(given.account, master, pool),
    { ...given, info: master.info },
    () => unfitting++,
  );
  if (unfitting === 0) return;
  warn(
    `${counted(unfitting, "correction")} in the alarm file did not fit these alarms, settings or audio, ` +
      "so the samples there are not exactly those that were exported.",
  );
}

async function restoreMaster(master: AudioReader, job: FileJob, pool: WorkerPool): Promise<FileSummary> {
  const began = performance.now();
  const { frames, channels, sampleRate } = master.info;
  const plan = await job.plan(master);
  const { given, templateSet } = plan;
  const recipe = { ...plan.recipe, software: VERSION, templateSet };
  const warnings = [...master.info.warnings, ...plan.warnings];
  const warn = (message: string): void => void warnings.push(message);
  const counts = { repairs: 0, templateMatches: 0, kinds: {}, samplesChanged: 0 };
  let samplesOfDamage = 0;

  const { outputs: paths, overwrite } = job;
  const request = requestFinish(master, paths.restored, job.finish ?? {}, plan.ending);
  const spool = request || paths.spots ? await SegmentSpool.create(paths.restored) : undefined;
  const stages: Stage[] = ["repairs"];
  if (paths.spots) stages.push("spots");
  if (request) stages.push("finish");
  const progressOf = progressThrough(stages, job);
  const conclusion: Conclusion = { history: "" };

  async function fill(outputs: Output[]): Promise<void> {
    const checkMd5 = startMd5Check(master);
    const clipping = new ClippingMeter(master.info);
    for await (const segment of segmentsOf(plan, master, pool, warn)) {
      const active = segment.alarms.filter((alarm) => alarm.state === "active");
      counts.repairs += active.length;
      counts.templateMatches += active.filter((alarm) => alarm.origin === "template").length;
      countKinds(counts.kinds, active);
      for (const alarm of active) if (alarm.kind) samplesOfDamage += spanLength(alarm);
      counts.samplesChanged += countChanged(segment);
      clipping.add(segment.original, segment.span.start);
      await spool?.add(segment);
      for (const output of outputs) await output.add?.(segment);
      release(segment.original);
      if (!given) release(segment.patches.map(({ samples }) => samples));
      progressOf("repairs")(segment.span.end / frames);
    }
    if (clipping.warning) warn(clipping.warning);
    const action = given ? "declick of given spans" : `declick ${recipe.method}`;
    const history = [`Runout ${VERSION}`, action, `${counts.repairs} repairs`, ...kindClauses(counts.kinds)];
    const md5Fault = await checkMd5();
    if (md5Fault) {
      warn(md5Fault);
      // The copy gets a fresh MD5, which would otherwise vouch for damaged audio.
      history.push("the master failed its embedded MD5");
    }
    conclusion.history = history.join("; ");
    if (paths.spots && spool) {
      const { findSpots } = await import("./spots-of-file.ts");
      conclusion.spots = await findSpots(master, spool, pool, progressOf("spots"));
    }
    if (request && spool) {
      const { finishFile } = await import("./finish-file.ts");
      conclusion.copy = await finishFile({
        ...{
          master,
          spool,
          request,
          path: paths.restored,
          overwrite,
          pool,
          history: conclusion.history,
          warn,
        },
        onProgress: progressOf("finish"),
      });
    }
    for (const output of outputs) await output.finish(conclusion);
  }
  try {
    await withOutputs({ master, paths, overwrite, recipe, warn, awaitingFinish: request && spool }, fill);
  } finally {
    await conclusion.copy?.writer.abort();
    await spool?.discard();
  }

  const shareChanged = counts.samplesChanged / Math.max(1, frames * channels);
  // A crack or crackle rightly changes, a little, much of a side.
  if (shareChanged - samplesOfDamage / (frames * channels) > HIGH_SHARE_CHANGED && !given) {
    warn(
      `${Math.round(100 * shareChanged)} % of the samples were changed, which is a high share. ` +
        "Check what was taken out (--removed), and lower the sensitivity if it holds music.",
    );
  }
  const seconds = frames / sampleRate;
  const timesRealTime = (1000 * seconds) / (performance.now() - began);
  return {
    method: recipe.method,
    settings: recipe.settings,
    seconds,
    ...counts,
    shareChanged,
    timesRealTime,
    finish: conclusion.copy?.summary,
    spots: conclusion.spots?.spots.length,
    remaining: conclusion.spots?.remaining,
    warnings,
  };
}

export async function restoreFile(job: FileJob, pool: WorkerPool): Promise<FileSummary> {
  const master = await openAudio(job.input);
  try {
    return await restoreMaster(master, job, pool);
  } catch (error) {
    throw namingFile(job.input, error);
  } finally {
    await master.close();
  }
}
