/** The noise on which SD-ROM was published (Chandra, Moore & Mitra, equation 1). */
import { seededRandom } from "../engine/dsp/random.ts";

/** Replaces each sample, with the given probability, by a value drawn evenly from the music's own range. */
export function withRandomImpulses(
  music: Float64Array,
  probability: number,
  seed: number,
): { damaged: Float64Array; positions: number[] } {
  const random = seededRandom(seed);
  const peak = music.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
  const positions: number[] = [];
  const damaged = music.map((sample, n) => {
    if (random.uniform() >= probability) return sample;
    positions.push(n);
    return peak * (2 * random.uniform() - 1);
  });
  return { damaged, positions };
}
