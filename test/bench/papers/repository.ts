/** The template paper's test material: clicks cut from one record by a bidirectional detector, and added to clean music. */
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { makeTemplates } from "../../../shared/engine/templates/learn.ts";
import { similarityMatrix } from "../../../shared/engine/templates/similarity.ts";
import { referencePath } from "../../support/reference.ts";
import { quantised } from "../../support/signals.ts";
import { clipOf } from "../support/clips.ts";

/** The lead-ins that hold a thousand clicks. */
export const DISCS = ["disc-b", "disc-d"];
export const SPACING = 300;
const RATE = 48_000;
const CLICKS = 1000;
/** The paper gives no level. This is the median peak of the `dense` suite. */
const MEDIAN_PEAK = 0.04;
/** The few loudest would otherwise pass full scale. */
const LARGEST_PEAK = 0.4;

export const leadInOf = (disc) => referencePath("corpus/lead-in", `${disc}.wav`);
/** 2.5 s, from a whole number of spacings. */
export const excerptOf = (samples) => samples.slice(24_000, 144_000);
export const peakOf = (samples) => Math.max(...samples.map(Math.abs));

/** The strongest thousand, divided at random. A click is what interpolation takes out of its alarm. */
export async function repositoryOf(disc) {
  const clip = await clipOf(leadInOf(disc));
  const settings = { bidirectional: true, repairOrder: 20 };
  const { alarms, channels } = await restoreInMemory(clip, { method: "kalman", settings });
  const cut = alarms.map(({ channel, start, end }) =>
    Array.from(
      clip.channels[channel].subarray(start, end),
      (value, k) => value - channels[channel][start + k],
    ),
  );
  const strongest = cut.sort((a, b) => peakOf(b) - peakOf(a)).slice(0, CLICKS);
  const gain = MEDIAN_PEAK / peakOf(strongest[CLICKS / 2]);
  const scaled = (click) => {
    const factor = Math.min(gain, LARGEST_PEAK / peakOf(click));
    return click.map((value) => factor * value);
  };
  const random = seededRandom(1);
  const shuffled = strongest
    .map((click) => ({ samples: scaled(click), place: random.uniform() }))
    .sort((a, b) => a.place - b.place)
    .map(({ samples }) => samples);
  return { training: shuffled.slice(0, CLICKS / 2), validation: shuffled.slice(CLICKS / 2) };
}

/** Section II at γ = 0.95, with cliques of ten or more. */
export function templatesOf(training, similarity = 0.95) {
  const clicks = training.map((samples, id) => ({ id, samples, start: 0, end: samples.length }));
  const settings = { similarity, leastCliqueSize: 10, mostTemplates: 24 };
  return { sampleRate: RATE, templates: makeTemplates(clicks, similarityMatrix(clicks, RATE), settings) };
}

/** One every 300 samples, drawn at random. */
export function withDrawnClicks(music, clicks, seed) {
  const random = seededRandom(seed);
  const damaged = music.slice();
  const truth = [];
  for (let start = SPACING; start + 2 * SPACING < music.length; start += SPACING) {
    const click = clicks[Math.floor(random.uniform() * clicks.length)];
    click.forEach((value, k) => (damaged[start + k] += value));
    truth.push({ channel: 0, start, end: start + click.length });
  }
  return { input: [quantised(damaged)], truth };
}
