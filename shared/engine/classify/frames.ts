/** Cuts a master into the classifier's frames: whole seconds, counted from its start. */
import type { Span } from "../../contract/alarm.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { seededRandom } from "../dsp/random.ts";
import { fitBlockModel } from "../model/block-model.ts";
import type { Prewhitening } from "./choices.ts";
import { type Features, featuresOf } from "./features.ts";
import { blockLength, PREDICTION_ORDER, prewhiten } from "./prewhiten.ts";

/** A master's last frame is extended backwards to this length, because a few samples have no statistics. */
const SHORTEST_FRAME_MS = 100;
/** A frame's features depend on no audio further from it than this. */
export const FRAME_CONTEXT_MS = 150;

const DITHER_LENGTH = 1 << 16;
let dither: Float64Array | undefined;

export const frameAt = (position: number, sampleRate: number): number => Math.floor(position / sampleRate);

export function frameSpan(frame: number, sampleRate: number): Span {
  return { start: Math.ceil(frame * sampleRate), end: Math.ceil((frame + 1) * sampleRate) };
}

/** Continues the samples before `known` to the array's end. Zeros, or a mirror image, would look like a click. */
function predictFrom(samples: Float64Array, known: Span, quantum: number): void {
  const order = Math.min(PREDICTION_ORDER, (known.end - known.start) >> 2);
  const { filter, mean } = fitBlockModel(samples.subarray(known.start, known.end), order, quantum ** 2 / 12);
  for (let n = known.end; n < samples.length; n++) {
    samples[n] = mean;
    for (let lag = 1; lag <= order; lag++) samples[n] -= filter[lag] * (samples[n - lag] - mean);
  }
}

/** The span and one prewhitening block either side, predicted where the audio ends. */
function withMargins(samples: Float64Array, span: Span, { sampleRate, quantum }: Block): Float64Array {
  const margin = blockLength(sampleRate);
  const excerpt = new Float64Array(span.end - span.start + 2 * margin);
  const present = samples.subarray(Math.max(0, span.start - margin), span.end + margin);
  const missingBefore = Math.max(0, margin - span.start);
  excerpt.set(present, missingBefore);
  const predictAfter = (end: number): void => {
    if (end === excerpt.length) return;
    predictFrom(excerpt, { start: end - Math.min(present.length, 2 * margin), end }, quantum);
  };
  predictAfter(missingBefore + present.length);
  if (missingBefore > 0) {
    excerpt.reverse();
    predictAfter(excerpt.length - missingBefore);
    excerpt.reverse();
  }
  return excerpt;
}

/** Whitening leaves digital silence at zero, and whatever shares its frame would then look impulsive. */
function addDither(samples: Float64Array, quantum: number): void {
  const noise = (dither ??= Float64Array.from({ length: DITHER_LENGTH }, seededRandom(1).normal));
  const level = quantum / Math.sqrt(12);
  for (let n = 0; n < samples.length; n++) samples[n] += level * noise[n % DITHER_LENGTH];
}

/** One for each channel. The frame must touch the block. */
export function frameFeatures(block: Block, frame: number, prewhitening: Prewhitening): Features[] {
  const { sampleRate, channels } = block;
  const whole = frameSpan(frame, sampleRate);
  const end = Math.min(whole.end - block.start, channels[0].length);
  const start = Math.max(
    0,
    Math.min(whole.start - block.start, end - msToSamples(SHORTEST_FRAME_MS, sampleRate)),
  );
  return channels.map((samples) => {
    const excerpt = withMargins(samples, { start, end }, block);
    addDither(excerpt, block.quantum);
    return featuresOf(prewhiten(excerpt, sampleRate, prewhitening));
  });
}
