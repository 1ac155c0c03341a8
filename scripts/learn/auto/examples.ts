/** Searches mixtures as `auto` does, and labels the candidates from the known clicks. */
import { Band } from "../../../shared/engine/auto/lanes/band.ts";
import { FEATURE_NAMES } from "../../../shared/engine/auto/judge/feature-names.ts";
import { describeClicksAround, describeCompany } from "../../../shared/engine/auto/judge/judge.ts";
import { emptyLane, loadLane, PADDING } from "../../../shared/engine/auto/lanes/lane.ts";
import { type Judge, loadNetwork, type Network } from "../../../shared/engine/auto/judge/network.ts";
import { loadPriors } from "../../../shared/engine/auto/models/priors.ts";
import type { Basis } from "../../../shared/engine/auto/models/shapes.ts";
import { SMOOTH_SHAPES } from "../../../shared/engine/auto/models/smooth-shapes.ts";
import { BUMPS, CLICKS } from "../../../shared/engine/auto/models/stages.ts";
import type { Candidate } from "../../../shared/engine/auto/search/candidates.ts";
import { survey, surveyBand, withoutClicks } from "../../../shared/engine/auto/search/survey.ts";
import { type Kernels, scratch, viewOf, withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { type Chance, chanceFrom } from "./chance.ts";
import { trainingMaterial } from "./material.ts";
import { type Kind, makeMixture, type Mixture } from "./mixtures.ts";
import { FIRST_FEATURE, type Table } from "./train-network.ts";

/** A first judge, and the lead-in that it was learned without. */
export interface Fold {
  leftOut?: string;
  alone: Network;
}

/** A mixture's table for each judge. */
export interface Examples {
  /** Those whose disc or music it used. */
  leadIns: (string | undefined)[];
  alone: Table;
  bumps: Table;
  /** It depends on a first judge, so there is one for each fold that may use the mixture. */
  inCompany: (Table | undefined)[];
}

interface Drawn {
  candidate: Candidate;
  label: number;
  weight: number;
}

const MISS_COST = 8;
/** A false repair in music that has few clicks, or none, is heard more than one among crackle. */
const FALSE_ALARM_COST = { clean: 3, whole: 2, groove: 2.2, drawn: 1.5, cutOut: 5, ticks: 3 };
/** Lighter candidates are kept by lot, and then weigh this much. It bounds the memory. */
const LEAST_WEIGHT = 2;

/** Whether subtracting the candidate brings the audio nearer to the music, after pre-emphasis. */
function helps({ wave, start }: Candidate, truth: Float64Array, emphasis: number): boolean {
  let [shared, overlap, energy] = [0, 0, 0];
  for (let t = 0; t < wave.length; t++) {
    const estimate = wave[t] - (t > 0 ? emphasis * wave[t - 1] : 0);
    const product = estimate * (truth[start + t] - emphasis * truth[start + t - 1]);
    shared += product;
    overlap += Math.abs(product);
    energy += estimate * estimate;
  }
  // The parts of a long click are fitted one by one, so a part may be wrong alone and right with the others.
  return shared > 0.4 * energy || overlap > 0.7 * energy;
}

/** How much a wrong verdict is heard: as the candidate's height while it is faint, and then as its decibels. */
const audibility = (score: number): number => 4 * Math.log1p(Math.sqrt(score / 12) / 4);

/** Each of a few clicks matters more: one in a quiet passage is as bad as much crackle. */
function drawnFrom(chance: Chance, kind: Kind, candidates: Candidate[], labels: boolean[]): Drawn[] {
  const clicks = labels.filter(Boolean).length;
  const falseCost =
    (2 * FALSE_ALARM_COST[kind]) / Math.sqrt(4 + clicks) / Math.sqrt(1 + (candidates.length - clicks) / 200);
  return candidates.flatMap((candidate, index) => {
    const weight =
      (labels[index] ? MISS_COST / Math.sqrt(1 + clicks) : falseCost) * audibility(candidate.score);
    const row = { candidate, label: Number(labels[index]), weight: Math.max(weight, LEAST_WEIGHT) };
    return chance.happens(weight / LEAST_WEIGHT) ? [row] : [];
  });
}

/** A row for each: its label, its weight, and the features that its candidate has by now. */
function tableOf(kernels: Kernels, drawn: Drawn[]): Table {
  const count = drawn.length > 0 ? kernels.featureCount(drawn[0].candidate.address) : 0;
  const width = FIRST_FEATURE + count;
  const values = new Float32Array(drawn.length * width);
  drawn.forEach(({ candidate, label, weight }, row) => {
    const features = viewOf(Float32Array, candidate.features, count);
    const bad = features.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new Error(`a mixture's feature ${FEATURE_NAMES[bad] ?? bad} is ${features[bad]}`);
    values.set([label, weight], row * width);
    values.set(features, row * width + FIRST_FEATURE);
  });
  return { rows: drawn.length, values };
}

function examine(kernels: Kernels, chance: Chance, { kind, channels, clicks }: Mixture, shapes: Basis) {
  const [priors, smooth] = [[shapes], SMOOTH_SHAPES].map((bases) => loadPriors(kernels, bases));
  return channels.map((samples, channel) => {
    const lane = loadLane(samples, 0, 2 ** -15);
    const truth = emptyLane(samples.length, 0, lane.noiseVariance).samples;
    truth.set(clicks[channel], PADDING);
    const found = survey(kernels, lane, priors, CLICKS);
    const labels = found.candidates.map((candidate) => helps(candidate, truth, 0.9));
    const real = found.candidates
      .filter((_, i) => labels[i])
      .map((candidate) => ({ candidate, position: candidate.centre, probability: 1 }));
    const [rest, truthLeft] = [lane.samples, truth].map((x) =>
      withoutClicks(kernels, x, real, scratch(Float64Array, x.length)),
    );
    const slow = surveyBand(kernels, lane, rest, smooth, BUMPS);
    describeClicksAround(kernels, slow.sightings, real, samples.length);
    const slowTruth = new Band(kernels, lane, truthLeft, BUMPS.factor).lane.samples;
    const bumpLabels = slow.candidates.map((bump) => helps(bump, slowTruth, 0.7));
    return {
      found,
      clicks: drawnFrom(chance, kind, found.candidates, labels),
      bumps: drawnFrom(chance, kind, slow.candidates, bumpLabels),
    };
  });
}

/** Makes `count` mixtures, each of one disc's clicks, searched with its shapes or another's. */
export async function makeExamples({
  seed,
  count,
  folds = [],
}: {
  seed: number;
  count: number;
  folds?: Fold[];
}): Promise<Examples[]> {
  const material = await trainingMaterial();
  const chance = chanceFrom(seed);
  return withKernels((kernels) => {
    const judges = folds.map(({ alone }) => loadNetwork(kernels, alone));
    return Array.from({ length: count }, () =>
      withKernels(() => {
        const disc = chance.pick(material.discs);
        const searched = chance.happens(0.65) ? disc : chance.pick(material.discs);
        const mixture = makeMixture(chance, material, disc);
        const leadIns = [
          mixture.kind === "clean" ? undefined : disc.leadIn,
          searched.leadIn,
          mixture.musicLeadIn,
        ].filter(Boolean);
        const channels = examine(kernels, chance, mixture, searched.shapes);
        const surveys = channels.map(({ found }) => found);
        const table = (stage: "clicks" | "bumps") =>
          tableOf(
            kernels,
            channels.flatMap((channel) => channel[stage]),
          );
        const inCompany = (judge: Judge) => {
          describeCompany(kernels, judge, surveys, mixture.channels[0].length);
          return table("clicks");
        };
        return {
          leadIns,
          alone: table("clicks"),
          bumps: table("bumps"),
          inCompany: folds.map(({ leftOut }, fold) =>
            leadIns.includes(leftOut) ? undefined : inCompany(judges[fold]),
          ),
        };
      }),
    );
  });
}
