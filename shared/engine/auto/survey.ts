/** One stage's search of one lane: its candidates, and their features. */
import { type Kernels, scratch, withKernels } from "../kernels/kernels.ts";
import { Band } from "./band.ts";
import { type Candidate, gatherCandidates } from "./candidates.ts";
import type { Sighting } from "./context.ts";
import { describeCandidates } from "./features.ts";
import { findPulses } from "./find-pulses.ts";
import type { Lane } from "./lane.ts";
import { isUndisturbed, measureLevels } from "./levels.ts";
import { findLongPops, type Pop } from "./long-pops.ts";
import type { Priors } from "./priors.ts";
import type { Stage } from "./stages.ts";

export interface Survey {
  candidates: Candidate[];
  features: number[][];
  /** For each candidate, whether it is a bump and the music runs on evenly without it. */
  undisturbed: boolean[];
  pops: Pop[];
  onlySpans: boolean;
}

export interface BandSurvey {
  band: Band;
  /** Not judged yet. */
  sightings: Sighting[];
  features: number[][];
  /** For each candidate, whether it is a bump and the music runs on evenly without it. */
  undisturbed: boolean[];
}

export function survey(kernels: Kernels, lane: Lane, priors: Priors, stage: Stage): Survey {
  return withKernels(() => {
    const findings = findPulses(kernels, lane, priors, stage);
    const levels = measureLevels(kernels, lane, findings.rest, findings.after);
    const candidates = gatherCandidates(findings.pulses, stage.radius);
    return {
      candidates,
      undisturbed: candidates.map(({ centre }) => !stage.spans && isUndisturbed(levels, centre)),
      onlySpans: findings.onlySpans,
      features: describeCandidates(kernels, lane, findings, levels, candidates),
      pops: stage.spans ? findLongPops(kernels, lane, levels.residual) : [],
    };
  });
}

/** A copy of `samples`, in the kernels' memory, without the clicks. */
export function withoutClicks(samples: Float64Array, clicks: Sighting[]): Float64Array {
  const rest = scratch(Float64Array, samples);
  for (const {
    candidate: { wave, start },
  } of clicks)
    for (let t = 0; t < wave.length; t++) rest[start + t] -= wave[t];
  return rest;
}

/** Searches the stage's band of what the clicks leave. */
export function surveyBand(
  kernels: Kernels,
  lane: Lane,
  clicks: Sighting[],
  priors: Priors,
  stage: Stage,
): BandSurvey {
  const band = new Band(kernels, lane, withoutClicks(lane.samples, clicks), stage.factor);
  const { candidates, features, undisturbed } = survey(kernels, band.lane, priors, stage);
  const sightings = candidates.map((candidate) => ({
    candidate,
    position: band.toParent(candidate.centre),
    probability: 0,
  }));
  return { band, sightings, features, undisturbed };
}
