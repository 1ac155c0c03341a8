/** A take is one way to hear a recording: the original, a restoration, or what that removed. */
import { resample, resamplingReach } from "../../shared/engine/dsp/resample.ts";

/** Gives fresh arrays, one a channel. Fewer frames come back only at the end. */
export type Take = (start: number, frames: number, unwanted?: AbortSignal) => Promise<Float32Array[]>;

/** The rates at which every Web Audio implementation in use runs. */
const LOWEST_RATE = 8000;
const HIGHEST_RATE = 384_000;

/** A take of audio that is already in memory, such as one click. */
export function clipTake(channels: ArrayLike<number>[]): Take {
  const copies = channels.map((samples) => Float32Array.from(samples));
  return async (start, frames) => copies.map((samples) => samples.slice(start, start + frames));
}

/** The recording's own rate where the browser has it, so that its samples reach the audio graph unchanged. */
export function playbackRateFor(sampleRate: number): number {
  const isOffered = Number.isInteger(sampleRate) && sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE;
  return isOffered ? sampleRate : 48_000;
}

export function resampledTake(take: Take, fromRate: number, toRate: number): Take {
  if (fromRate === toRate) return take;
  const reach = resamplingReach(fromRate, toRate);
  return async (start, length, unwanted) => {
    const position = (start * fromRate) / toRate;
    const first = Math.max(0, Math.floor(position) - reach);
    const channels = await take(first, Math.ceil((length * fromRate) / toRate) + 2 * reach + 1, unwanted);
    const options = { start: position - first, length };
    return channels.map((samples) => Float32Array.from(resample(samples, fromRate, toRate, options)));
  };
}
