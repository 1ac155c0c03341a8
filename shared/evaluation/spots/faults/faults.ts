/** The faults of a transfer: clipping, dropouts, repeats and skips. */
import type { Span } from "../../../contract/alarm.ts";
import { LONGEST_SPOT_MS, type Spot } from "../../../contract/spots.ts";
import { intersection, overlaps, shifted, spanLength } from "../../../engine/basics/spans.ts";
import { scratch, withKernels } from "../../../engine/kernels/kernels.ts";
import { fromDecibels } from "../../peaq/bands.ts";
import type { TileFindings, TileTask } from "../tiles.ts";
import { findClipping } from "./clipping.ts";
import { findDropouts } from "./dropouts.ts";
import { lowered } from "./lane.ts";
import { findRepeats } from "./repeats.ts";
import { findSkips } from "./skips.ts";
import { type Damage, decibels, type Fault, type View, viewOf } from "./view.ts";

/** In dB. One dropout or repeat makes a three-minute track "light", not "heavy": the rating is of the whole. */
const MOST_DAMAGE = 15;
/** No reviewer hears more dropouts of one channel of one tile. */
const MOST_DROPOUTS = 4;
/** Below half of this, the noise is the groove's and not that of the electronics. */
const LANE_RATE = 12_000;

const tenths = (value: number): number => Math.round(10 * value) / 10 + 0;
const loudnessOf = ({ slopes }: View): number => slopes.reduce((sum, slope) => sum + slope, 0);

/** The stylus jumps in every channel at once, so one is enough. The other faults break the sound too, and are no skips. */
function jumpsIn(view: View, known: Span[]): Fault[] {
  const lane = lowered(
    { samples: scratch(Float64Array, view.restored), factor: 1, offset: 0 },
    view.sampleRate,
    LANE_RATE,
  );
  const repeats = findRepeats(lane, view);
  const isKnown = (skip: Fault): boolean =>
    [...repeats.map(({ span }) => span), ...known].some((span) => overlaps(span, skip.span));
  return [...repeats, ...findSkips(lane, view).filter((skip) => !isKnown(skip))];
}

/** A fault goes above the click that is heard at its edge, so that the spot they merge into is named for the fault. */
function spotOf(fault: Fault, channel: number, heard: Spot[], task: TileTask): Spot {
  const { cause, reason } = fault;
  const start = Math.max(0, task.start + fault.span.start);
  const longest = Math.ceil((LONGEST_SPOT_MS * task.sampleRate) / 1000) - 1;
  const span = { start, end: Math.min(task.frames, task.start + fault.span.end, start + longest) };
  const edges = heard.filter(
    (spot) => cause !== "clipping" && spot.kind === "remaining" && overlaps(spot.focus, span),
  );
  const audibility = tenths(Math.max(fault.audibility, ...edges.map((spot) => spot.audibility + 0.1)));
  const focus = intersection(shifted(fault.focus, task.start), span);
  return { kind: "remaining", cause, channel, ...span, audibility, reason, focus };
}

/** A level is a mean of power over its part of the tile. The listener may have heard the same damage, so the higher holds. */
function raised(levels: number[], damage: Damage[], tile: Span): number[] {
  const length = spanLength(tile) / levels.length;
  return levels.map((level, index) => {
    const part = { start: tile.start + index * length, end: tile.start + (index + 1) * length };
    const sum = damage.reduce(
      (total, each) => total + Math.max(0, spanLength(intersection(each, part))) * fromDecibels(each.ratio),
      0,
    );
    return Math.max(level, tenths(decibels(sum / length)));
  });
}

/** The findings with the tile's faults among their spots and in their levels. A skip is unsure, and raises no level. */
export function withFaults({ tile, spots, levels }: TileFindings, task: TileTask): TileFindings {
  const views = task.restored.map((_, channel) => viewOf(task, channel));
  const loudest = views.reduce((a, b) => (loudnessOf(b) > loudnessOf(a) ? b : a));
  const [found, damage]: [Spot[], Damage[]] = [[], []];
  for (const view of views) {
    const clipping = findClipping(view);
    const dropouts = findDropouts(view);
    const worst = dropouts.toSorted((a, b) => b.audibility - a.audibility).slice(0, MOST_DROPOUTS);
    const known = [...dropouts.map(({ span }) => span), ...clipping.damage];
    const breaks = [...worst, ...(view === loudest ? withKernels(() => jumpsIn(view, known)) : [])];
    found.push(...[...clipping.faults, ...breaks].map((fault) => spotOf(fault, view.channel, spots, task)));
    for (const each of clipping.damage) damage.push({ ...each, ratio: each.ratio - decibels(views.length) });
    for (const { cause, span, audibility } of breaks)
      if (cause !== "skip") damage.push({ ...span, ratio: Math.min(MOST_DAMAGE, audibility) });
  }
  return { tile, spots: [...spots, ...found], levels: raised(levels, damage, loudest.tile) };
}
