/** One stage's search of one lane: its candidates, described by their features. */
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import { Band } from "../lanes/band.ts";
import { type Candidate, candidatesOf, type Sighting } from "./candidates.ts";
import type { Outlier } from "./edge-clicks.ts";
import { findPulses, workspaceFor } from "./find-pulses.ts";
import { frameStart, type Lane } from "../lanes/lane.ts";
import { at, makeModel } from "../models/music-model.ts";
import type { Priors } from "../models/priors.ts";
import { MOST_POPS } from "../../kernels/auto-sizes.ts";
import type { Stage } from "../models/stages.ts";

/** Predicts each stretch from the music before it, which a long pop cannot bend. */
const FORESEEING_MODEL = { order: 23, window: 2048 };

export interface Survey {
  address: number;
  candidates: Candidate[];
  onlySpans: boolean;
}

export interface BandSurvey extends Survey {
  band: Band;
  /** Not judged yet. */
  sightings: Sighting[];
}

export interface Pop extends Outlier {
  /** Whether pulses can remove it. A longer one is better interpolated. */
  isShort: boolean;
}

export function survey(
  kernels: Kernels,
  lane: Lane,
  priors: Priors,
  stage: Stage,
  workspace = workspaceFor(lane),
): Survey {
  const findings = findPulses(kernels, lane, priors, stage, workspace);
  const address = kernels.makeSurvey(
    findings.address,
    // Clicks with no tails have no outlying parts either, so what lies beside one is judged alone.
    findings.onlySpans ? stage.radius / 2 : stage.radius,
    workspace.samples.byteOffset,
    makeModel(kernels, FORESEEING_MODEL, lane),
    frameStart(lane, lane.own.start, FORESEEING_MODEL.window),
    workspace.estimate.byteOffset,
  );
  return { address, candidates: candidatesOf(kernels, address), onlySpans: findings.onlySpans };
}

export function longPopsOf(kernels: Kernels, { address }: Survey): Pop[] {
  const numbers = scratch(Float64Array, 4 * MOST_POPS);
  return Array.from({ length: kernels.surveyPops(numbers.byteOffset, address) }, (_, i) => {
    const [start, end, height, short] = numbers.subarray(4 * i);
    return { start, end, height, isShort: short === 1 };
  });
}

/** Fills `rest`, in the kernels' memory, with `samples` less the clicks. */
export function withoutClicks(
  kernels: Kernels,
  samples: Float64Array,
  clicks: Sighting[],
  rest: Float64Array,
): Float64Array {
  rest.set(samples);
  for (const { candidate } of clicks)
    kernels.addScaled(at(rest, candidate.start), candidate.wave.byteOffset, -1, candidate.wave.length);
  return rest;
}

/** Searches the stage's band of `rest`, which is what the clicks leave of the lane. */
export function surveyBand(
  kernels: Kernels,
  lane: Lane,
  rest: Float64Array,
  priors: Priors,
  stage: Stage,
): BandSurvey {
  const band = new Band(kernels, lane, rest, stage.factor);
  const found = survey(kernels, band.lane, priors, stage);
  const sightings = found.candidates.map((candidate) => ({
    candidate,
    position: band.toParent(candidate.centre),
    probability: 0,
  }));
  return { ...found, band, sightings };
}
