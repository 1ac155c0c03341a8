/** Has the workers learn, measure and render a finish. */
import { join } from "node:path";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { FinishPlan, Loudness } from "../../../shared/contract/finish.ts";
import {
  copyOf,
  type CopyRequest,
  type FinishedCopy,
  openCut,
  timelineOf,
} from "../../../shared/engine/finish/output/copy.ts";
import type { AnswerTo, Question } from "../../../shared/engine/finish/questions.ts";
import { AtomicFile } from "../../files/atomic-file.ts";
import type { WorkerPool } from "../worker-pool.ts";
import { lendSource } from "./remote-source.ts";
import { openSpool } from "./spool.ts";

/** Each range reads some seconds before and after itself, so a short one is not worth a thread. */
const SHORTEST_RANGE_SECONDS = 20;

export async function askWorker<Q extends Question>(
  pool: WorkerPool,
  source: AudioSource,
  question: Q,
  signal?: AbortSignal,
): Promise<AnswerTo<Q>> {
  const asked = lendSource(source, { signal }, (restored) =>
    pool.runReading("answer", { restored, question }),
  );
  return asked as Promise<AnswerTo<Q>>;
}

/** At most one a thread at a time. The first failure stops the rest, and is thrown once none is still reading. */
async function eachInTurn<R>(
  pool: WorkerPool,
  spans: Span[],
  signal: AbortSignal | undefined,
  work: (span: Span, signal: AbortSignal) => Promise<R>,
): Promise<R[]> {
  const failure = new AbortController();
  const stopped = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  const results: R[] = [];
  const waiting = spans.entries();
  async function takeTurns(): Promise<void> {
    for (const [index, span] of waiting) if (!stopped.aborted) results[index] = await work(span, stopped);
  }
  await Promise.all(
    Array.from({ length: pool.threads }, () => takeTurns().catch((error: unknown) => failure.abort(error))),
  );
  stopped.throwIfAborted();
  return results;
}

export interface Levels {
  /** One for each piece. */
  gainsDb: number[];
  tracks: Loudness[];
  side: Loudness;
  warnings: string[];
}

/** Of a copy at the master's rate and bits, with nothing written. */
export async function measureFinish(
  pool: WorkerPool,
  source: AudioSource,
  plan: FinishPlan,
  signal?: AbortSignal,
): Promise<Levels> {
  const rate = source.info.sampleRate;
  const spans = timelineOf(plan, rate, rate).placed.map(({ at }) => at);
  const readings = await eachInTurn(pool, spans, signal, (span, stopped) =>
    lendSource(source, { signal: stopped }, (restored) =>
      pool.runReading("measureCut", { restored, plan, rate, span }),
    ),
  );
  const side = { master: source.info, plan, cut: openCut(source, plan, rate), readings };
  const { gainsDb, loudness, warnings } = copyOf(side, {});
  const tracks = spans.map((_, index) => copyOf(side, { pieces: [index] }).loudness);
  return { gainsDb, tracks, side: loudness, warnings };
}

export interface Rendering {
  pool: WorkerPool;
  /** Where a hidden scratch file may lie until `close`: 4 bytes a sample, or 8 if the master has over 24 bits. */
  folder: string;
  /** From 0 to 1. If it throws, the work stops. */
  onProgress?(share: number): void;
  signal?: AbortSignal;
}

export interface Rendered {
  /** Its audio can be read until `close`. */
  copy(request: CopyRequest): FinishedCopy;
  close(): Promise<void>;
}

function rangesOf({ frames, sampleRate }: AudioSource["info"], threads: number): Span[] {
  const count = Math.max(1, Math.min(threads, Math.floor(frames / sampleRate / SHORTEST_RANGE_SECONDS)));
  const edge = (index: number): number => Math.round((frames * index) / count);
  return Array.from({ length: count }, (_, index) => ({ start: edge(index), end: edge(index + 1) }));
}

/** Runs the steps once. No gain can be known before all is measured, so the audio waits for it on disk. */
export async function renderFinish(
  source: AudioSource,
  plan: FinishPlan,
  rate: number,
  { pool, folder, onProgress, signal }: Rendering,
): Promise<Rendered> {
  const { info } = openCut(source, plan, rate);
  const { placed } = timelineOf(plan, source.info.sampleRate, rate);
  const file = await AtomicFile.create(join(folder, "finish"));
  const spool = { path: file.partialPath, name: folder, info };
  const ranges = rangesOf(info, pool.threads);
  const wanted = placed.reduce((sum, { piece }) => sum + piece.end - piece.start, 1);
  let read = 0;
  try {
    await eachInTurn(pool, ranges, signal, (span, stopped) => {
      let reached = 0;
      function onRead(start: number, frames: number): void {
        read += Math.max(0, start + frames - Math.max(start, reached));
        reached = Math.max(reached, start + frames);
        onProgress?.(Math.min(1, read / wanted));
      }
      return lendSource(source, { signal: stopped, onRead }, (restored) =>
        pool.runReading("fillSpool", { restored, plan, rate, span, spool }),
      );
    });
    const pieces = placed.map(({ at }) => at);
    const readings = await eachInTurn(pool, pieces, signal, (span) =>
      pool.run("measureSpool", { spool, span }),
    );
    const side = { master: source.info, plan, cut: openSpool(spool, file.handle), readings };
    return { copy: (request) => copyOf(side, request), close: () => file.discard() };
  } catch (error) {
    await file.discard();
    throw error;
  }
}
