/** The corners of a clipped peak are sharp, but they are the recording's own: declicking is not declipping. */
import type { Kernels } from "../../kernels/kernels.ts";
import type { Sighting } from "../search/candidates.ts";
import { PADDING } from "../lanes/lane.ts";
import type { WorkingLane } from "../lanes/working-lane.ts";

const FLAT_SAMPLES = 4;
/** At the working rate. */
const REACH = 40;
/** A flat top lies above this share of the block's peak, and a corner's pulse is smaller than this share of the top. */
const HIGH = 0.4;
const SMALL = 0.25;

export function withoutClippedCorners(
  kernels: Kernels,
  working: WorkingLane,
  sightings: Sighting[],
): Sighting[] {
  if (sightings.length === 0) return sightings;
  const { samples } = working.full;
  const high = HIGH * kernels.largestMagnitude(samples.byteOffset, samples.length & ~7);
  return sightings.filter(({ position, candidate }) => {
    const least = Math.max(high, Math.exp(candidate.loudness) / SMALL);
    const end = PADDING + working.toBlock(position + REACH);
    for (let t = PADDING + working.toBlock(position - REACH), flat = 1; t < end; t++) {
      flat = samples[t] === samples[t - 1] ? flat + 1 : 1;
      if (flat >= FLAT_SAMPLES && Math.abs(samples[t]) >= least) return false;
    }
    return true;
  });
}
