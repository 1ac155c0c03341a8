/** The corners of a clipped peak are sharp, but they are the recording's own: declicking is not declipping. */
import type { Span } from "../../../contract/alarm.ts";
import type { Block } from "../../basics/block.ts";
import { joinSpans, meets } from "../../basics/spans.ts";
import { ClippingMeter } from "../../detect/clipping-meter.ts";
import type { Kernels } from "../../kernels/kernels.ts";
import type { Sighting } from "../search/candidates.ts";
import { PADDING } from "../lanes/lane.ts";
import { type WorkingLane, workingFactor } from "../lanes/working-lane.ts";

const FLAT_SAMPLES = 4;
/** At the working rate. */
const REACH = 40;
/** A flat top lies above this share of the block's peak, and a corner's pulse is smaller than this share of the top. */
const HIGH = 0.4;
const SMALL = 0.25;

/** A ceiling's two sides differ by a step, or by an offset that was removed later. */
const AT_CEILING = 0.98;
/** A pulse that reaches this share of the ceiling is a click that clipped, and no corner. */
const CLIPPED_CLICK = 0.5;

export interface Clipping {
  ceiling: number;
  /** Round every sample that touches the ceiling, however briefly. Sorted and disjoint. */
  spots: Span[];
}

/** Of one of the block's channels. */
export function clippingIn(block: Block, samples: Float64Array): Clipping {
  const meter = new ClippingMeter(block);
  meter.add([samples], 0);
  const { ceiling } = meter;
  if (ceiling === undefined) return { ceiling: Infinity, spots: [] };
  const reach = REACH * workingFactor(block.sampleRate);
  const spots: Span[] = [];
  for (let t = 0; t < samples.length; t++)
    if (Math.abs(samples[t]) >= AT_CEILING * ceiling) spots.push({ start: t - reach, end: t + reach });
  return { ceiling, spots: joinSpans(spots) };
}

function hasFlatTop(samples: Float64Array, start: number, end: number, least: number): boolean {
  for (let t = start, flat = 1; t < end; t++) {
    flat = samples[t] === samples[t - 1] ? flat + 1 : 1;
    if (flat >= FLAT_SAMPLES && Math.abs(samples[t]) >= least) return true;
  }
  return false;
}

export function withoutClippedCorners(
  kernels: Kernels,
  working: WorkingLane,
  { ceiling, spots }: Clipping,
  sightings: Sighting[],
): Sighting[] {
  if (sightings.length === 0) return sightings;
  const { samples } = working.full;
  const high = HIGH * kernels.largestMagnitude(samples.byteOffset, samples.length & ~7);
  return sightings.filter(({ position, candidate }) => {
    const place = working.toBlock(position);
    const isInSpot = meets(spots, { start: place, end: place + 1 });
    if (isInSpot && candidate.wave.every((value) => Math.abs(value) < CLIPPED_CLICK * ceiling)) return false;
    const least = Math.max(high, Math.exp(candidate.loudness) / SMALL);
    const [start, end] = [
      PADDING + working.toBlock(position - REACH),
      PADDING + working.toBlock(position + REACH),
    ];
    return !hasFlatTop(samples, start, end, least);
  });
}
