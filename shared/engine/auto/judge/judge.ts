/** Decides how likely each candidate is to be a click: first on its own, and then in its company. */
import { type Kernels, scratch } from "../../kernels/kernels.ts";
import type { Candidate, Sighting } from "../search/candidates.ts";
import { type Judge, loadNetwork, type Network, probabilityOf } from "./network.ts";
import type { Survey } from "../search/survey.ts";

export interface Judges {
  alone: Network;
  inCompany: Network;
  bumps: Network;
}

function censusOf(
  kernels: Kernels,
  candidates: Candidate[],
  probabilities: number[],
  length: number,
): number {
  const addresses = scratch(
    Uint32Array,
    candidates.map(({ address }) => address),
  ).byteOffset;
  return kernels.makeCensus(
    addresses,
    scratch(Float64Array, probabilities).byteOffset,
    candidates.length,
    length,
  );
}

/** Gives the candidates of one channel, or of a pair, the further features that `inCompany` takes. */
export function describeCompany(kernels: Kernels, alone: Judge, surveys: Survey[], length: number): void {
  const logOdds = surveys.map(({ candidates }) => candidates.map(({ features }) => alone(features)));
  const censuses = surveys.map(({ candidates }, i) =>
    censusOf(kernels, candidates, logOdds[i].map(probabilityOf), length),
  );
  censuses.forEach((census, channel) => {
    const partner = censuses[1 - channel] ?? censusOf(kernels, [], [], length);
    logOdds[channel].forEach((verdict, i) =>
      kernels.describeCompany(census, i, Math.asinh(verdict), partner, censuses.length > 1),
    );
  });
}

/** Gives bump candidates the further features that `bumps` takes. */
export function describeClicksAround(
  kernels: Kernels,
  bumps: Sighting[],
  clicks: Sighting[],
  length: number,
): void {
  const census = censusOf(
    kernels,
    clicks.map(({ candidate }) => candidate),
    clicks.map(({ probability }) => probability),
    length,
  );
  for (const { candidate, position } of bumps)
    kernels.describeClicksAround(candidate.address, position, census);
}

export function loadJudges(kernels: Kernels, judges: Judges): Record<keyof Judges, Judge> {
  return {
    alone: loadNetwork(kernels, judges.alone),
    inCompany: loadNetwork(kernels, judges.inCompany),
    bumps: loadNetwork(kernels, judges.bumps),
  };
}
