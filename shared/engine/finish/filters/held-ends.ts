/** What a filter takes to lie beyond the audio. Zeros would turn a DC offset into a step, and so into a thump. */
import type { AudioSource } from "../../../contract/audio.ts";
import { readPadded, remembering } from "../streams/blocks.ts";

const STUDIED_SECONDS = 0.3;
/** They overlap by half, so a click reaches two at most. */
const WINDOWS = 5;

/** The median of the means under several Hann windows, which neither a note nor a click moves. */
function offsetOf(samples: Float64Array): number {
  const hop = Math.floor(samples.length / (WINDOWS + 1));
  if (hop === 0) return 0;
  const means = new Float64Array(WINDOWS);
  for (let i = 0; i < 2 * hop; i++) {
    const weight = (1 - Math.cos((Math.PI * (i + 0.5)) / hop)) / (2 * hop);
    for (let window = 0; window < WINDOWS; window++) means[window] += weight * samples[window * hop + i];
  }
  return means.sort()[WINDOWS >> 1];
}

/** Reads exactly `frames` frames, with each end's offset held beyond that end. */
export function withHeldEnds(source: AudioSource): AudioSource["read"] {
  const { frames: length, sampleRate } = source.info;
  const studied = Math.min(length, Math.round(STUDIED_SECONDS * sampleRate));
  const offsetsFrom = remembering(2, async (start) => (await source.read(start, studied)).map(offsetOf));
  return async (start, frames) => {
    const channels = await readPadded(source, start, frames);
    if (start < 0) (await offsetsFrom(0)).forEach((offset, c) => channels[c].fill(offset, 0, -start));
    if (start + frames > length) {
      const offsets = await offsetsFrom(length - studied);
      offsets.forEach((offset, c) => channels[c].fill(offset, Math.max(0, length - start)));
    }
    return channels;
  };
}
