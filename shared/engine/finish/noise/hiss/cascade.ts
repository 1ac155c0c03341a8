/** The stages of the hiss step for one noise, and the samples that each must cover for the next. */
import type { Span } from "../../../../contract/alarm.ts";
import { spanLength, widened } from "../../../basics/spans.ts";
import { frameSize } from "../densities.ts";
import { autocorrelationOf, expectedPowers } from "./frames.ts";
import { ESTIMATE_REACH, type Network, packNetwork, type Stage } from "./stage.ts";

export interface Conditions {
  sampleRate: number;
  /** Above this, nothing counts as music. */
  topHertz: number;
  gate: number;
}

export interface StageDesign {
  seconds: number;
  network: Network;
}

/** A channel counts as having this share of its partner's noise at least, or a clean one would hold the gains open. */
const LEAST_NOISE_SHARE = 0.1;

function weightsOf(powers: Float64Array[]): Float32Array[] {
  const weights = powers.map(({ length }) => new Float32Array(length));
  for (let k = 0; k < powers[0].length; k++) {
    const least = LEAST_NOISE_SHARE * Math.max(powers[0][k], powers[powers.length - 1][k]);
    let total = 0;
    for (const power of powers) total += power[k] / Math.max(least, power[k]);
    for (let c = 0; c < powers.length; c++) weights[c][k] = 1 / (Math.max(least, powers[c][k]) * total);
  }
  return weights;
}

/** `noise` has a row for each of one or two linked channels. */
export function makeStages(
  designs: StageDesign[],
  noise: { hertz: number[]; db: number[][] },
  { sampleRate, topHertz, gate }: Conditions,
): Stage[] {
  const sizes = designs.map(({ seconds }) => frameSize(seconds, sampleRate));
  const lags = noise.db.map((db) => autocorrelationOf(noise.hertz, db, sampleRate, 2 * Math.max(...sizes)));
  return designs.map(({ network }, index) => {
    const size = sizes[index];
    const bins = Math.min(size / 2 + 4, 4 * Math.ceil((topHertz * size) / sampleRate / 4));
    return {
      size,
      bins,
      pitches: new Float32Array(bins).map((_, k) => (k * sampleRate) / size / 100),
      weights: weightsOf(lags.map((each) => expectedPowers(each, size, bins))),
      network: packNetwork(network),
      hiddenUnits: network.units.length,
      gate,
      isFirst: index === 0,
    };
  });
}

/** What each stage must improve, if the last is to give `wanted`. */
export function spansFor(stages: Stage[], wanted: Span): Span[] {
  const spans: Span[] = [];
  for (const { size } of stages.toReversed()) {
    const hop = size / 2;
    spans.unshift({ start: wanted.start, end: wanted.start + hop * Math.ceil(spanLength(wanted) / hop) });
    wanted = widened(spans[0], (ESTIMATE_REACH + 1) * hop);
  }
  return spans;
}
