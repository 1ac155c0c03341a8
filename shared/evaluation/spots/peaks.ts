/** From one channel's frames to its spots. */
import type { Span } from "../../contract/alarm.ts";
import type { Spot } from "../../contract/spots.ts";
import { msToSamples } from "../../engine/basics/block.ts";
import { hull, intersection } from "../../engine/basics/spans.ts";
import { explainNoise, explainRepair, repairAt } from "./causes.ts";
import type { HeardFrame } from "./listener.ts";
import type { TileTask } from "./tiles.ts";

/** In dB. Below this a place is not worth a reviewer's time. */
const LEAST_AUDIBILITY = -10;
/** A spot holds the frames round its peak that are within this many dB of it, up to so many either side. */
const SKIRT = { decibels: 6, frames: 4 };
/** A repair is blamed when it brought at least half the error. */
const HALF = 3;
/** No reviewer hears more of one channel of one tile. */
const MOST_SPOTS = 8;

const audibilityOf = ({ total, harm }: HeardFrame): number => Math.max(total, harm);

function skirtOf(frames: HeardFrame[], peak: number): HeardFrame[] {
  const least = audibilityOf(frames[peak]) - SKIRT.decibels;
  const reach = (step: number): number => {
    let edge = peak;
    while (
      Math.abs(edge - peak) < SKIRT.frames &&
      frames[edge + step] &&
      audibilityOf(frames[edge + step]) > least
    )
      edge += step;
    return edge;
  };
  return frames.slice(reach(-1), reach(1) + 1);
}

function isPeak(frames: HeardFrame[], index: number): boolean {
  const own = audibilityOf(frames[index]);
  const [before, after] = [-1, 1].map((step) =>
    frames[index + step] ? audibilityOf(frames[index + step]) : -Infinity,
  );
  return own >= LEAST_AUDIBILITY && own > before && own >= after;
}

export const middleOf = ({ start, end }: Span): number => (start + end) / 2;

export function spotsIn(frames: HeardFrame[], channel: number, task: TileTask): Spot[] {
  const { tile, sampleRate } = task;
  const side = { start: 0, end: task.frames };
  const peaks = [...frames.keys()]
    .filter(
      (index) =>
        isPeak(frames, index) &&
        frames[index].worst.start >= tile.start &&
        frames[index].worst.start < tile.end,
    )
    .sort((a, b) => audibilityOf(frames[b]) - audibilityOf(frames[a]));
  return peaks.slice(0, MOST_SPOTS).map((peak) => {
    const [frame, skirt] = [frames[peak], skirtOf(frames, peak)];
    const repair = frame.harm > frame.total - HALF ? repairAt(frame, channel, task) : undefined;
    const margin = msToSamples(1, sampleRate);
    const noise = { start: frame.worst.start - margin, end: frame.worst.end + margin };
    const span = intersection(hull(skirt), side);
    return {
      channel,
      ...span,
      audibility: Math.round(10 * audibilityOf(frame)) / 10,
      ...(repair ? explainRepair(repair, task) : explainNoise(frames, peak, task, noise, channel)),
      focus: intersection(repair ?? noise, span),
    };
  });
}
