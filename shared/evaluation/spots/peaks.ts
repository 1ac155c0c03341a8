/** From one channel's frames to its spots. */
import type { Span } from "../../contract/alarm.ts";
import type { Spot } from "../../contract/spots.ts";
import { msToSamples } from "../../engine/basics/block.ts";
import { hull, intersection, spanLength, widened } from "../../engine/basics/spans.ts";
import { explainNoise, explainRepair, repairAt } from "./causes.ts";
import type { HeardFrame } from "./listener.ts";
import type { TileTask } from "./tiles.ts";

/** In dB. Below this a place is not worth a reviewer's time. */
const LEAST_AUDIBILITY = -12;
/** A spot holds the frames round its peak that are within this many dB of it, up to so many either side. */
const SKIRT = { decibels: 6, frames: 4 };
/** A repair is blamed when it brought at least half the error, which is 3 dB less. */
const HALF = 3;
/** The share of the harm's excess over the total that counts. PEAQ lets music that is gone mask its own loss. */
const UNMASKED = 0.4;
/** No reviewer hears more of one channel of one tile. */
const MOST_SPOTS = 8;
/** How far a focus may reach: a repair's past its frame, and a noise's past its worst moment. */
const FOCUS_MS = { repair: 100, noise: 1 };

const audibilityOf = ({ total, harm }: HeardFrame): number => total + UNMASKED * Math.max(0, harm - total);

export const middleOf = ({ start, end }: Span): number => (start + end) / 2;

/** The highest first. An end may be one, since the next tile's view could differ and leave a peak to neither. */
function peaksOf(frames: HeardFrame[], tile: Span): number[] {
  const levels = frames.map((frame) =>
    middleOf(frame) >= tile.start && middleOf(frame) < tile.end ? audibilityOf(frame) : -Infinity,
  );
  const isPeak = (i: number): boolean =>
    levels[i] >= LEAST_AUDIBILITY && !(levels[i - 1] >= levels[i]) && !(levels[i + 1] > levels[i]);
  return [...levels.keys()].filter(isPeak).sort((a, b) => levels[b] - levels[a]);
}

function skirtOf(frames: HeardFrame[], peak: number): Span {
  const least = audibilityOf(frames[peak]) - SKIRT.decibels;
  const edge = (step: number): HeardFrame => {
    let at = peak;
    while (Math.abs(at - peak) < SKIRT.frames && frames[at + step] && audibilityOf(frames[at + step]) > least)
      at += step;
    return frames[at];
  };
  return hull([edge(-1), edge(1)]);
}

function spotAt(frames: HeardFrame[], peak: number, channel: number, task: TileTask): Spot {
  const frame = frames[peak];
  const repair = frame.harm > frame.total - HALF ? repairAt(frame, channel, task) : undefined;
  const near = (span: Span, ms: number): Span => widened(span, msToSamples(ms, task.sampleRate));
  const blamed = repair
    ? intersection(repair, near(frame, FOCUS_MS.repair))
    : near(frame.worst, FOCUS_MS.noise);
  const span = intersection(hull([skirtOf(frames, peak), blamed]), { start: 0, end: task.frames });
  const worst = intersection(blamed, span);
  // The last frame runs past the master's end.
  const focus = spanLength(worst) > 0 ? worst : intersection(frame, span);
  const explanation = repair
    ? explainRepair(repair, task)
    : explainNoise(frames, peak, { channel, ...focus }, task.repairs);
  return {
    ...explanation,
    channel,
    ...span,
    audibility: Math.round(10 * audibilityOf(frame)) / 10 + 0,
    focus,
  };
}

export const spotsIn = (frames: HeardFrame[], channel: number, task: TileTask): Spot[] =>
  peaksOf(frames, task.tile)
    .slice(0, MOST_SPOTS)
    .map((peak) => spotAt(frames, peak, channel, task));
