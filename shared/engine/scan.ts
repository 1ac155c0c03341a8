/** Classifies every second of a recording, a few seconds at a time. */
import type { AudioSource } from "../contract/audio.ts";
import { msToSamples } from "./basics/block.ts";
import { mapInOrder } from "./basics/in-order.ts";
import { segmentLength } from "./pipeline.ts";
import { quantumOf } from "./basics/samples.ts";
import { DAMAGE_THRESHOLD, DEFAULT_VARIANT, type Variant } from "./classify/choices.ts";
import type { ClassifyTask } from "./classify/classify.ts";
import { FRAME_CONTEXT_MS, frameAt, frameSpan } from "./classify/frames.ts";

export interface Scan {
  seconds: number;
  /** How likely each second is to hold clicks. The last may be part of a second. */
  probabilities: number[];
  /** The share of the playing time, from 0 to 1, that lies in damaged seconds. */
  damagedShare: number;
}

export interface ScanOptions extends Partial<Variant> {
  /** The probability from which a second counts as damaged. */
  threshold?: number;
  signal?: AbortSignal;
  onProgress?: (share: number) => void;
}

/** Whatever runs `classifyInBlock`. */
export interface ScanWorkers {
  readonly threads: number;
  classify(task: ClassifyTask): Promise<number[]>;
}

export async function scanSource(
  source: AudioSource,
  workers: ScanWorkers,
  options: ScanOptions = {},
): Promise<Scan> {
  const { prewhitening = DEFAULT_VARIANT.prewhitening, classifier = DEFAULT_VARIANT.classifier } = options;
  const { sampleRate, sampleFormat, frames: length } = source.info;
  const count = length === 0 ? 0 : frameAt(length - 1, sampleRate) + 1;
  const perTask = Math.round(segmentLength(source.info) / sampleRate);
  const context = msToSamples(FRAME_CONTEXT_MS, sampleRate);
  const firstFrames = Array.from({ length: Math.ceil(count / perTask) }, (_, task) => task * perTask);

  const classified = mapInOrder(firstFrames, workers.threads + 1, async (first) => {
    options.signal?.throwIfAborted();
    const frames = Array.from({ length: Math.min(perTask, count - first) }, (_, i) => first + i);
    const start = Math.max(0, frameSpan(first, sampleRate).start - context);
    const end = Math.min(length, frameSpan(first + frames.length - 1, sampleRate).end + context);
    const block = {
      sampleRate,
      start,
      quantum: quantumOf(sampleFormat),
      channels: await source.read(start, end - start),
    };
    return workers.classify({ block, frames, variant: { prewhitening, classifier } });
  });
  const probabilities: number[] = [];
  for await (const ofTask of classified) {
    probabilities.push(...ofTask);
    options.onProgress?.(probabilities.length / count);
  }

  const damagedLength = probabilities.reduce((sum, probability, frame) => {
    const { start, end } = frameSpan(frame, sampleRate);
    return probability >= (options.threshold ?? DAMAGE_THRESHOLD) ? sum + Math.min(end, length) - start : sum;
  }, 0);
  return { seconds: length / sampleRate, probabilities, damagedShare: damagedLength / Math.max(1, length) };
}
