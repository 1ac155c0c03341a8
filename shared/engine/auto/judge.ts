/** Decides how likely each candidate is to be a click: first on its own, and then in its company. */
import type { Kernels } from "../kernels/kernels.ts";
import { bumpContext, Census, clickContext, type Sighting } from "./context.ts";
import { loadNetwork, type Network, probabilityOf } from "./network.ts";
import type { BandSurvey, Survey } from "./survey.ts";

export interface Judges {
  alone: Network;
  inCompany: Network;
  bumps: Network;
}

/** The inputs of `inCompany`, for each candidate of one channel or of a pair. */
export function companyFeatures(
  alone: (features: number[]) => number,
  surveys: Survey[],
  length: number,
): number[][][] {
  const logOdds = surveys.map(({ features }) => features.map(alone));
  const censuses = surveys.map(({ candidates }, channel) => {
    const sightings = candidates.map((candidate, i) => ({
      candidate,
      position: candidate.centre,
      probability: probabilityOf(logOdds[channel][i]),
    }));
    return new Census(sightings, length);
  });
  return censuses.map((census, channel) =>
    census.sightings.map((sighting, i) =>
      surveys[channel].features[i].concat(
        Math.asinh(logOdds[channel][i]),
        clickContext(sighting, census, censuses[1 - channel]),
      ),
    ),
  );
}

/** The inputs of `bumps`. */
export function bumpFeatures(
  { sightings, features }: BandSurvey,
  clicks: Sighting[],
  length: number,
): number[][] {
  const census = new Census(clicks, length);
  return sightings.map((sighting, i) => features[i].concat(bumpContext(sighting, census)));
}

export function loadJudges(
  kernels: Kernels,
  judges: Judges,
): Record<keyof Judges, (features: number[]) => number> {
  return {
    alone: loadNetwork(kernels, judges.alone),
    inCompany: loadNetwork(kernels, judges.inCompany),
    bumps: loadNetwork(kernels, judges.bumps),
  };
}
