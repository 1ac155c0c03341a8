/** The two walls, brought to the level and timing of their lateral sum. */
import type { AudioSource } from "../../../contract/audio.ts";
import { release } from "../../basics/samples.ts";
import { type Kernels, scratch, withKernels } from "../../kernels/kernels.ts";
import { readPadded } from "../streams/blocks.ts";
import type { MonoWalls } from "./walls.ts";

const TAPS = 48;
/** `singleFilter` makes this many outputs at a time. */
const FILTER_STEP = 32;

/** A windowed sinc that reads `fraction` of a frame after tap TAPS/2. */
function delayTaps(fraction: number, gain: number): Float32Array {
  const taps = Array.from({ length: TAPS }, (_, k) => {
    const angle = Math.PI * (k - TAPS / 2 - fraction);
    const turn = (2 * angle) / (TAPS + 1);
    return (
      (angle === 0 ? 1 : Math.sin(angle) / angle) * (0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn))
    );
  });
  const sum = taps.reduce((a, b) => a + b);
  return Float32Array.from(taps, (tap) => (gain * tap) / sum);
}

/**
 * Hands `use` half the sum and half the difference of the matched walls, as scratch arrays, with silence beyond
 * the audio.
 */
export function matchedWalls(
  source: AudioSource,
  { gain, inverted, delay }: MonoWalls,
): <T>(
  start: number,
  frames: number,
  use: (sum: Float32Array, difference: Float32Array, kernels: Kernels) => T,
) => Promise<T> {
  const level = (1 + gain) / 2;
  // The sum's timing lies nearer the louder wall's.
  const shifts = [(-delay * gain) / (1 + gain), delay / (1 + gain)];
  const gains = [level, ((inverted ? -1 : 1) * level) / gain];
  const taps = shifts.map((shift, wall) => delayTaps(shift - Math.round(shift), gains[wall]));
  const margin = TAPS / 2 + Math.ceil(Math.abs(delay));
  return async (start, frames, use) => {
    const count = Math.ceil(frames / FILTER_STEP) * FILTER_STEP;
    const walls = await readPadded(source, start - margin, count + 2 * margin);
    return withKernels((kernels) => {
      const [sum, difference] = walls.map((samples, wall) => {
        const out = scratch(Float32Array, count, 1);
        const x =
          scratch(Float32Array, samples).byteOffset + 4 * (margin - TAPS / 2 + Math.round(shifts[wall]));
        kernels.singleFilter(out.byteOffset, count, x, scratch(Float32Array, taps[wall]).byteOffset, TAPS);
        return out;
      });
      release(walls);
      kernels.sumAndDifference(sum.byteOffset, difference.byteOffset, count);
      return use(sum.subarray(0, frames), difference.subarray(0, frames), kernels);
    });
  };
}
