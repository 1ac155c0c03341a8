/** Hum is read and drawn at about one sample a cell. A B-spline leads to and from the audio's rate: it leaves no images of the low harmonics. */
import type { AudioSource } from "../../../contract/audio.ts";
import { CELLS } from "../../kernels/hum-sizes.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { readPadded } from "../streams/blocks.ts";
import type { Steady } from "./fit.ts";
import { cycleOf, type Partial, type Readings, readPartials } from "./readings.ts";

const ORDER = 4;

/** The audio between some marks, with a margin, and its share of the readings about it. */
export interface Block {
  marks: number[];
  start: number;
  channels: Float64Array[];
  readings: Readings;
}

export interface CoarseGrid {
  read(source: AudioSource, marks: number[], partials: Partial[]): Promise<Block>;
  /** From amplitudes as `read` gives them. */
  cycleOf(harmonics: number[], amplitudes: Steady[]): Float32Array;
  /** Fills `out` with the block's frames from `first`, less a hum that passes from one of `cycles` to the other. */
  subtract(out: Float64Array, first: number, block: Block, channel: number, cycles: Float32Array[]): void;
}

/** ORDER running means of `factor` samples, one after another. */
function splineTaps(factor: number): Float64Array {
  let taps = Float64Array.of(1);
  for (let pass = 0; pass < ORDER; pass++) {
    const next = new Float64Array(taps.length + factor - 1);
    taps.forEach((tap, k) => {
      for (let i = 0; i < factor; i++) next[k + i] += tap / factor;
    });
    taps = next;
  }
  return taps;
}

export function coarseGrid(period: number): CoarseGrid {
  const factor = Math.max(1, Math.floor(period / CELLS));
  const taps = splineTaps(factor);
  const reach = (taps.length - 1) / 2;
  const droopOf = (harmonic: number): number => {
    const angle = (Math.PI * harmonic) / period;
    return (Math.sin(factor * angle) / (factor * Math.sin(angle))) ** ORDER;
  };
  return {
    async read(source, marks, partials) {
      const first = Math.floor(marks[0] / factor);
      const count = Math.ceil(marks[marks.length - 1] / factor) + 1 - first;
      const start = first * factor - reach;
      const channels = await readPadded(source, start, count * factor + 2 * reach);
      const readings = withKernels((kernels) => {
        const weights = scratch(Float64Array, taps).byteOffset;
        const coarse = channels.map((samples) => {
          const out = scratch(Float64Array, count);
          withKernels(() =>
            kernels.decimate(
              out.byteOffset,
              count,
              scratch(Float64Array, samples).byteOffset,
              factor,
              weights,
              taps.length,
            ),
          );
          return out;
        });
        return readPartials(
          coarse,
          marks.map((mark) => mark / factor - first),
          partials,
        );
      });
      return { marks, start, channels, readings };
    },

    cycleOf: (harmonics, amplitudes) =>
      cycleOf(
        harmonics,
        harmonics.map((harmonic, i) => {
          const gain = 1 / droopOf(harmonic) ** 2;
          return { re: gain * amplitudes[i].re, im: gain * amplitudes[i].im };
        }),
      ),

    subtract(out, first, block, channel, cycles) {
      const from = Math.floor((first - reach) / factor);
      const count = Math.ceil((first + out.length + reach) / factor) - from;
      const hops = block.marks.length - 1;
      const own = block.marks.map((mark) => mark / factor);
      // The taps reach a few samples into the hops on each side.
      const marks = [2 * own[0] - own[1], ...own, 2 * own[hops] - own[hops - 1]];
      withKernels((kernels) => {
        const hum = scratch(Float64Array, count).byteOffset;
        const [early, late] = cycles.map((cycle) => scratch(Float32Array, cycle).byteOffset);
        for (let hop = -1; hop <= hops; hop++)
          kernels.drawHop(
            hum,
            count,
            from,
            marks[hop + 1],
            marks[hop + 2],
            early,
            late,
            hop / hops,
            1 / hops,
          );
        const offset = first - (from * factor - reach);
        const x = scratch(Float64Array, count * factor + taps.length);
        x.set(
          block.channels[channel].subarray(first - block.start, first - block.start + out.length),
          offset,
        );
        kernels.addExpanded(
          x.byteOffset,
          count,
          hum,
          factor,
          scratch(Float64Array, taps).byteOffset,
          taps.length,
          -factor,
        );
        out.set(x.subarray(offset, offset + out.length));
      });
    },
  };
}
