/** What the listener is told of a tile: the crackle network's view of what is left and what was taken, and more. */
import type { Alarm, Span } from "../../contract/alarm.ts";
import { type Block, msToSamples } from "../../engine/basics/block.ts";
import { pairsOf } from "../../engine/basics/pairs.ts";
import { finiteSamples, release } from "../../engine/basics/samples.ts";
import { inChannel, intersection, shifted, spanLength, widened } from "../../engine/basics/spans.ts";
import { Excerpt } from "../../engine/damage/crackle/excerpt.ts";
import { type HopDescriber, VALUE_BYTES } from "../../engine/damage/crackle/layers.ts";
import { frameStarts, type Stretch } from "../../engine/damage/crackle/pass.ts";
import { REACH_MS } from "../../engine/damage/reach.ts";
import { BANDS, CELLS_A_HOP, FEATURES, HOP, LANES, ONE } from "../../engine/kernels/crackle-sizes.ts";
import { type Kernels, scratch, withKernels } from "../../engine/kernels/kernels.ts";
import { raiseRate } from "./raise-rate.ts";
import type { TileTask } from "./tiles.ts";

/** Slower audio is resampled, or its music would be heard several times too fast. */
const LEAST_RATE = 36_000;
const LEARNED_RATE = 48_000;

/** Where a hop's features lie in its row, after the crackle network's of the music's colour. */
const PAIRED = 4 * BANDS;
const LEVEL = PAIRED + 1;
const TAKEN_LEVEL = PAIRED + 2;
/** The shares of the hop under each way of repair. */
const SHARES = { subtracted: PAIRED + 3, interpolated: PAIRED + 4, crackle: PAIRED + 5, other: PAIRED + 6 };
const LONGEST_FILL = PAIRED + 7;
export const HOP_FEATURES = PAIRED + 8;

/** -100 dB of full scale. */
const LEAST_POWER = 1e-10;

/** One channel's features, which last until the visit ends. */
export interface Described {
  channel: number;
  /** The address of the cells' features. */
  features: number;
  hops: number;
  describeHops: HopDescriber;
  /** The master's frame at which the first hop starts, and a hop's length there. Neither need be whole. */
  origin: number;
  hopLength: number;
}

/** Whether a repair owes nothing to the samples that it replaces. */
export const isFill = ({ kind, detail }: Alarm): boolean => kind === "gap" || (!kind && !detail);

function wayOf(alarm: Alarm): keyof typeof SHARES {
  if (isFill(alarm)) return "interpolated";
  return !alarm.kind ? "subtracted" : alarm.kind === "crackle" ? "crackle" : "other";
}

/** Of the hop's power about its mean, so that an offset does not count. */
function levelOf(samples: Float32Array, hop: number): number {
  let [sum, squares] = [0, 0];
  for (let t = hop * HOP, end = t + HOP; t < end; t += 4) {
    sum += samples[t];
    squares += samples[t] * samples[t];
  }
  const power = Math.max(0, (4 * squares) / HOP - ((4 * sum) / HOP) ** 2);
  return Math.min(4, 0.15 * Math.log((power + LEAST_POWER) / 1e-3));
}

function describeRepairs(
  rows: Int16Array,
  stride: number,
  grid: Omit<Described, "describeHops">,
  repairs: Alarm[],
): void {
  const { origin, hopLength, hops } = grid;
  for (const alarm of repairs) {
    const [from, to] = [alarm.start, alarm.end].map((frame) => (frame - origin) / hopLength);
    const share = SHARES[wayOf(alarm)];
    const length = isFill(alarm) ? 0.5 * ONE * Math.log1p(16 * (to - from)) : 0;
    for (let hop = Math.max(0, Math.floor(from)); hop < Math.min(hops, to); hop++) {
      const [row, covered] = [hop * stride, Math.min(to, hop + 1) - Math.max(from, hop)];
      rows[row + share] = Math.min(ONE, rows[row + share] + Math.ceil(ONE * covered));
      rows[row + LONGEST_FILL] = Math.max(rows[row + LONGEST_FILL], length);
    }
  }
}

/** The tile and what the network hears round it, at a rate that it knows. */
function workingAudio(task: TileTask): {
  block: Block;
  original: Float64Array[];
  wanted: Span;
  times: number;
} {
  const { sampleRate, quantum, tile } = task;
  const times = sampleRate < LEAST_RATE ? Math.round(LEARNED_RATE / sampleRate + 0.25) : 1;
  const held = { start: 0, end: task.restored[0].length };
  const near = intersection(
    widened(shifted(tile, -task.start), msToSamples(REACH_MS.crackle, sampleRate) + 2),
    held,
  );
  const cut = (samples: Float64Array): Float64Array => {
    const part = finiteSamples(samples.subarray(near.start, near.end));
    return times === 1 ? part : raiseRate(part, times);
  };
  const start = times * (task.start + near.start);
  return {
    block: { sampleRate: times * sampleRate, quantum, start, channels: task.restored.map(cut) },
    original: task.original.map(cut),
    wanted: { start: times * tile.start - start, end: times * tile.end - start },
    times,
  };
}

function stretchOf(excerpt: Excerpt, original: Float64Array, restored: Float64Array): Stretch {
  const { start, end } = excerpt.heard;
  const difference = new Float64Array(end - start);
  for (let t = start; t < end; t++) difference[t - start] = original[t] - restored[t];
  const left = excerpt.load(restored.subarray(start, end), { continued: true });
  const taken = excerpt.load(difference, { continued: false });
  release([difference]);
  return { left, taken };
}

/** Visits each channel in turn. The two of a pair are described together, since each is a witness for the other. */
export function describeTile<T>(task: TileTask, visit: (described: Described, kernels: Kernels) => T): T[] {
  const { block, original, wanted, times } = workingAudio(task);
  const excerpt = new Excerpt(block, wanted);
  if (spanLength(excerpt.heard) <= 0) return [];
  const [origin, hopLength] = [(block.start + excerpt.toBlock(HOP)) / times, (HOP * excerpt.factor) / times];
  return pairsOf(block).flatMap((pair) =>
    withKernels((kernels) => {
      const stretches = pair.map((channel) => stretchOf(excerpt, original[channel], block.channels[channel]));
      const frames = stretches[0].left.length / HOP - 1;
      const groups = Math.ceil(frames / LANES);
      const walls = stretches.map(({ left, taken }) =>
        kernels.makeWall(groups, left.byteOffset, taken.byteOffset),
      );
      const noSlopes = scratch(Float32Array, 4 * BANDS).byteOffset;
      const [starts, last] = [frameStarts(frames, groups), pair.length - 1];
      withKernels(() =>
        kernels.analyseWalls(kernels.makeBank(), walls[0], walls[last], noSlopes, starts, frames),
      );
      return pair.map((channel, side) => {
        const features = kernels.featuresOf(walls[side]) + VALUE_BYTES * CELLS_A_HOP * FEATURES;
        const grid = { channel, features, hops: frames - 1, origin, hopLength };
        const describeHops: HopDescriber = (rows, stride) => {
          kernels.describeHops(rows.byteOffset, stride, walls[side], frames);
          for (let hop = 0; hop < grid.hops; hop++) {
            rows[hop * stride + PAIRED] = last * ONE;
            rows[hop * stride + LEVEL] = ONE * levelOf(stretches[side].left, hop + 1);
            rows[hop * stride + TAKEN_LEVEL] = ONE * levelOf(stretches[side].taken, hop + 1);
          }
          describeRepairs(rows, stride, grid, inChannel(task.repairs, channel));
        };
        return withKernels(() => visit({ ...grid, describeHops }, kernels));
      });
    }),
  );
}
