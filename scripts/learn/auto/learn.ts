/** Learns `auto`'s shipped shapes and judges from clean music and silent grooves. */
import { Band } from "../../../shared/engine/auto/band.ts";
import { bumpFeatures, companyFeatures } from "../../../shared/engine/auto/judge.ts";
import { emptyLane, loadLane, PADDING } from "../../../shared/engine/auto/lane.ts";
import { loadNetwork } from "../../../shared/engine/auto/network.ts";
import { loadPriors } from "../../../shared/engine/auto/priors.ts";
import { basisOf } from "../../../shared/engine/auto/shapes.ts";
import { SMOOTH_SHAPES } from "../../../shared/engine/auto/smooth-shapes.ts";
import { BUMPS, CLICKS } from "../../../shared/engine/auto/stages.ts";
import { weighted } from "../../../shared/engine/auto/study.ts";
import { survey, surveyBand, withoutClicks } from "../../../shared/engine/auto/survey.ts";
import { withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { clipOf, templatesFrom } from "../../../test/bench/support/clips.ts";
import { corpusCases } from "../../../test/support/reference.ts";
import { chanceFrom } from "./chance.ts";
import { RATE } from "./filters.ts";
import { makeMixture } from "./mixtures.ts";
import { trainNetwork } from "./train-network.ts";

const MIXTURES = 1600;
/** A false repair in music that has few clicks, or none, is heard more than one among crackle. */
const FALSE_ALARM_COST = { clean: 4, whole: 2, drawn: 1.5, cutOut: 5, ticks: 3 };

/** Whether subtracting the candidate brings the audio nearer to the music, after pre-emphasis. */
function helps({ wave, start }, truth, emphasis) {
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

/** Loud candidates matter more, and so does each of a few: one click in a quiet passage is as bad as much crackle. */
function labelled(kind, candidates, labels, features) {
  if (!features.every((row) => row.every(Number.isFinite)))
    throw new Error(`a ${kind} mixture has undefined features`);
  const clicks = labels.filter(Boolean).length;
  return candidates.map(({ score }, i) => {
    const cost = labels[i]
      ? 6 / Math.sqrt(1 + clicks)
      : (2 * (FALSE_ALARM_COST[kind] ?? 1)) /
        Math.sqrt(4 + clicks) /
        Math.sqrt(1 + (candidates.length - clicks) / 200);
    return {
      features: features[i],
      label: labels[i] ? 1 : 0,
      weight: cost * Math.min(8, Math.sqrt(score / 12)),
    };
  });
}

/** The judges do not need them, and they would take gigabytes. */
const withoutPulseWaves = (candidate) => ({
  ...candidate,
  pulses: [{ ...candidate.pulses[0], wave: undefined }],
});

function examine({ kind, channels, clicks }, shapes) {
  return withKernels((kernels) => {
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
      const slow = surveyBand(kernels, lane, real, smooth, BUMPS);
      const left = new Band(kernels, lane, withoutClicks(truth, real), BUMPS.factor).lane.samples;
      const bumps = slow.sightings.map(({ candidate }) => candidate);
      return {
        features: found.features,
        candidates: found.candidates.map(withoutPulseWaves),
        length: samples.length,
        clicks: labelled(kind, found.candidates, labels, found.features),
        bumps: labelled(
          kind,
          bumps,
          bumps.map((bump) => helps(bump, left, 0.7)),
          bumpFeatures(slow, real, samples.length),
        ),
      };
    });
  });
}

/** One for each lead-in, with the clean music of the cases that use it. */
async function loadDiscs() {
  const cases = corpusCases("clean");
  const stereo = new Map(corpusCases("stereo").map(({ name, reference }) => [name, reference]));
  const discs = [];
  for (const leadIn of new Set(cases.map((entry) => entry.leadIn))) {
    const music = cases
      .filter((entry) => entry.leadIn === leadIn)
      .map(({ name, reference }) => stereo.get(name) ?? reference);
    const examples = (await templatesFrom(leadIn)).clicks.toSorted((a, b) => b.strength - a.strength);
    const strongest = weighted(examples, RATE, RATE);
    const total = strongest.reduce((sum, { weight }) => sum + weight, 0);
    const waves = strongest.map(({ wave, weight }) => ({ wave, weight: weight / total }));
    const clips = await Promise.all(music.map(clipOf));
    discs.push({ ...(await clipOf(leadIn)), leadIn, clips, examples, waves, shapes: basisOf(waves) });
  }
  return discs;
}

/** Each mixture has one disc's clicks and any disc's music, and is searched with the shapes of either. */
export async function makeTrainingSet() {
  const chance = chanceFrom(1);
  const discs = await loadDiscs();
  const mixtures = Array.from({ length: MIXTURES }, () => {
    const [disc, other] = [chance.pick(discs), chance.pick(discs)];
    const channels = examine(makeMixture(chance, other.clips, disc), chance.pick([disc, other]).shapes);
    return { leadIns: [disc.leadIn, other.leadIn], channels };
  });
  return { discs: discs.map(({ leadIn, waves }) => ({ leadIn, waves })), mixtures };
}

/** Given a lead-in, leaves out that disc, and the music of every case that uses it. */
export function learnAuto({ discs, mixtures }, leftOut?) {
  const chance = chanceFrom(2);
  const shapes = basisOf(discs.flatMap(({ leadIn, waves }) => (leadIn === leftOut ? [] : waves)));
  const examined = mixtures
    .filter(({ leadIns }) => !leadIns.includes(leftOut))
    .map(({ channels }) => channels);
  const alone = trainNetwork(
    chance,
    examined.flat().flatMap(({ clicks }) => clicks),
  );
  const inCompany = withKernels((kernels) => {
    const judge = loadNetwork(kernels, alone);
    return examined.flatMap((channels) =>
      companyFeatures(judge, channels, channels[0].length).flatMap((ofChannel, channel) =>
        ofChannel.map((features, i) => ({ ...channels[channel].clicks[i], features })),
      ),
    );
  });
  const bumps = examined.flat().flatMap((channel) => channel.bumps);
  return {
    shapes,
    judges: { alone, inCompany: trainNetwork(chance, inCompany), bumps: trainNetwork(chance, bumps) },
  };
}
