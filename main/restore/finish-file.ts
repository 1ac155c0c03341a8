/** Finishes a restoration that `restore` or `apply` has just made, and writes the copy. */
import { basename, dirname } from "node:path";
import type { FinishPlan, FinishSettings, Loudness } from "../../shared/contract/finish.ts";
import { release } from "../../shared/engine/basics/samples.ts";
import { describeCopy, describePlan } from "../../shared/engine/finish/describe.ts";
import type { FinishedCopy } from "../../shared/engine/finish/output/copy.ts";
import { planFinish } from "../../shared/engine/finish/plan.ts";
import type { Learn } from "../../shared/engine/finish/questions.ts";
import { RunoutError } from "../../shared/errors.ts";
import type { AlarmFileEnding } from "../../shared/formats/alarm-file-finish.ts";
import { VERSION } from "../../shared/version.ts";
import { type AudioWriter, createAudio } from "../audio/create-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import { askWorker, renderFinish } from "../workers/finish/render.ts";
import type { WorkerPool } from "../workers/worker-pool.ts";
import type { FinishRequest } from "./finish-request.ts";
import type { SegmentSpool } from "./segment-spool.ts";

const BLOCK_FRAMES = 2 ** 17;
/** Of a finish's progress. The rest is the writing. */
const RENDERING_SHARE = 0.85;

export interface FinishSummary {
  settings: FinishSettings;
  /** All that was done, in words. */
  steps: string[];
  sampleRate: number;
  channels: number;
  seconds: number;
  gainsDb: number[];
  loudness: Loudness;
}

export interface Finishing {
  master: AudioReader;
  spool: SegmentSpool;
  request: FinishRequest;
  path: string;
  overwrite: boolean;
  pool: WorkerPool;
  /** The coding history's line for the repairs. */
  history: string;
  warn(message: string): void;
  onProgress(share: number): void;
}

/** Its audio is written, but has no name until `writer` is finished. */
export interface WrittenCopy {
  writer: AudioWriter;
  timeline: FinishedCopy["timeline"];
  ending: AlarmFileEnding;
  summary: FinishSummary;
}

async function writeCopy(finishing: Finishing, plan: FinishPlan, copy: FinishedCopy): Promise<WrittenCopy> {
  const { master, request, path, overwrite, history, onProgress } = finishing;
  const { finish, tracks, pieces = [...tracks.keys()], rate, bits, lossy } = request;
  const { audio, timeline, gainsDb, loudness } = copy;
  const { frames, channels } = audio.info;
  const steps = [...describePlan(plan, master.info, pieces), ...describeCopy(plan, master.info, copy)];
  const writer = await createAudio(path, {
    ...{ format: audio.info, frames, source: master, overwrite, loudness, processed: true },
    sourceStart: timeline.placed.find(({ at }) => at.end > 0)?.piece.start,
    markers: copy.followed(master.info.metadata.markers),
    history: steps.length > 0 ? [history, [`Runout ${VERSION}`, "finish", ...steps].join("; ")] : [history],
  });
  try {
    for (let start = 0; start < frames; start += BLOCK_FRAMES) {
      const block = await audio.read(start, BLOCK_FRAMES);
      await writer.write(block);
      release(block);
      onProgress(RENDERING_SHARE + ((1 - RENDERING_SHARE) * start) / frames);
    }
  } catch (error) {
    await writer.abort();
    throw error;
  }
  const listed = {
    name: basename(path),
    tracks: pieces.map((index) => index + 1),
    rate,
    bits,
    lossy,
    gainsDb,
  };
  return {
    ...{ writer, timeline },
    ending: { tracks, finish: { finish, plan }, copies: [{ ...listed, copy: "finished" }] },
    summary: {
      settings: finish.settings,
      steps,
      sampleRate: rate,
      channels,
      seconds: frames / rate,
      gainsDb,
      loudness,
    },
  };
}

export async function finishFile(finishing: Finishing): Promise<WrittenCopy> {
  const { master, spool, request, path, pool, warn, onProgress } = finishing;
  const { restored } = spool.open(master, pool.threads);
  const answers = new Map<string, Promise<unknown>>();
  const learn: Learn = (question) => {
    const key = JSON.stringify(question);
    if (!answers.has(key)) answers.set(key, askWorker(pool, restored, question));
    return answers.get(key) as Promise<never>;
  };
  const side = { name: master.path, info: master.info, tracks: request.tracks };
  const { plan, warnings } = request.plan
    ? { plan: request.plan, warnings: [] }
    : await planFinish(request.finish, side, learn);
  const rendered = await renderFinish(restored, plan, request.rate, {
    ...{ pool, folder: dirname(path) },
    onProgress: (share) => onProgress(RENDERING_SHARE * share),
  });
  try {
    const copy = rendered.copy(request);
    if (copy.audio.info.frames === 0 && master.info.frames > 0)
      throw new RunoutError("usage", `${master.path}: the finish leaves nothing of it to write. Trim less.`);
    [...warnings, ...copy.warnings].forEach(warn);
    return await writeCopy(finishing, plan, copy);
  } finally {
    await rendered.close();
  }
}
