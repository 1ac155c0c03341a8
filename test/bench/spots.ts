/** The listener was trained on none of the corpus's music, and on none of the noise of the sides that count. */
import { tuneV8 } from "../../main/workers/tune-v8.ts";
import { ratingOf } from "../../shared/contract/spots.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";
import { resample } from "../../shared/engine/dsp/resample.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { corpusCases } from "../support/reference.ts";
import { examineSide } from "../support/spots.ts";
import { clipOf } from "./support/clips.ts";
import { otherCase } from "./support/other-cases.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";
import { joined, plantFaults, ratiosOf, worstPlaces } from "./support/spot-sides.ts";
import { mapInThreads } from "./support/threads.ts";

export const summary = "whether the spots are the worst places, and `remaining` the true noise-to-mask ratio";

const CASES_A_SIDE = 11;
const SUITES = ["dense", "stereo", "groove", "sparse", "pops", "crack", "shellac", "clean"];
/** Of the lead-ins that `otherCase` counts, those with an odd index are in no training. */
const UNSEEN_DISCS = [1, 3, 5, 7];
/** These suites are made from eight lead-ins, four of which the listener has heard. */
const HEARD_NOISE = ["pops", "crack", "shellac"];
/** An output that equals its reference has no ratio. All that are below this tie. */
const NO_NOISE = -60;

const SIDES = [
  ...["groove", "sparse", "dense", "pops"].flatMap((suite) => [0, 9].map((first) => ({ suite, first }))),
  ...["groove", "sparse"].flatMap((suite) => UNSEEN_DISCS.map((disc) => ({ suite, first: 3 * disc, disc }))),
  { suite: "shellac", first: 0, channels: 2 },
];

async function sideOf({ suite, first, disc, channels = 1 }) {
  const [cases, music] = [corpusCases(suite), corpusCases("clean")];
  const parts = [];
  for (let n = first; n < first + CASES_A_SIDE; n++) {
    if (disc === undefined) {
      const { input, reference } = cases[n % cases.length];
      parts.push({ clip: await clipOf(input), reference: (await clipOf(reference)).channels });
    } else {
      const [x] = (await clipOf(music[n % music.length].reference)).channels;
      parts.push(
        await otherCase({ suite, index: disc + 8 * n, music: { channels: [x, x] }, unseenDisc: true }),
      );
    }
  }
  return {
    clip: {
      ...parts[0].clip,
      channels: joined(
        parts.map(({ clip }) => clip.channels),
        channels,
      ),
    },
    reference: joined(
      parts.map(({ reference }) => reference),
      channels,
    ),
  };
}

const examined = (clip, { channels, alarms }) =>
  examineSide({ sampleRate: clip.sampleRate, original: clip.channels, restored: channels, alarms });

const covered = (places, spots) =>
  places.filter((place) => spots.some((spot) => overlaps(spot, place))).length;

export async function scoreSide(side) {
  const { clip, reference } = await sideOf(side);
  const plain = await restoreInMemory(clip);
  const places = worstPlaces(reference, plain.channels, 10);
  const { clicks, fills, alarms } = plantFaults(plain.alarms, clip.channels, reference, side.first);
  const first = examined(clip, await restoreInMemory(clip, { alarms })).spots.slice(0, 20);
  return {
    ...side,
    planted: { clicks: clicks.length, fills: fills.length },
    clicks: covered(clicks, first),
    fills: covered(fills, first),
    worst: covered(places, examined(clip, plain).spots.slice(0, 10)),
    range: `${fixed(places[0].decibels, 0)} to ${fixed(places[9].decibels, 0)}`,
  };
}

/** Untreated, and then restored. */
export async function scoreCase({ suite, name, input, reference }) {
  const [clip, { channels: music }] = await Promise.all([input, reference].map(clipOf));
  return [{ channels: clip.channels, alarms: [] }, await restoreInMemory(clip)].map((output, index) => {
    const levels = music.map((x, channel) => 10 * Math.log10(mean(ratiosOf(x, output.channels[channel]))));
    const { remaining, spots } = examined(clip, output);
    return {
      suite,
      name,
      isRestored: index > 0,
      truth: Math.max(NO_NOISE, mean(levels)),
      remaining,
      spots: spots.length,
    };
  });
}

/** Spearman's, where ties share their ranks. */
function rankCorrelation(pairs) {
  const [x, y] = [0, 1].map((which) => {
    const values = pairs.map((pair) => pair[which]);
    return values.map((value) => values.reduce((rank, other) => rank + Math.sign(value - other), 0));
  });
  const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

async function checkSides() {
  const scores = await mapInThreads(import.meta.url, "scoreSide", SIDES);
  printTable(
    scores.map(({ suite, first, disc, planted, clicks, fills, worst, range }) => ({
      side: `${suite} from case ${first}${disc ? `, unseen disc ${disc}` : ""}`,
      "clicks found": `${clicks} of ${planted.clicks}`,
      "fills found": `${fills} of ${planted.fills}`,
      "worst of 10": worst,
      "their ratios, dB": range,
    })),
  );
  const counted = scores.filter(({ suite }) => !HEARD_NOISE.includes(suite));
  const found = mean(
    counted.map(({ clicks, fills, planted }) => (clicks + fills) / (planted.clicks + planted.fills)),
  );
  checkTarget("planted faults in the first 20 spots", 100 * found, { atLeast: 90, unit: "%", digits: 1 });
  checkTarget("worst places in the first 10 spots", mean(counted.map(({ worst }) => worst)), {
    atLeast: 7,
    digits: 1,
  });
}

async function checkRatings() {
  const scores = (await mapInThreads(import.meta.url, "scoreCase", SUITES.flatMap(corpusCases))).flat();
  const correlationOf = (some) => rankCorrelation(some.map(({ truth, remaining }) => [truth, remaining]));
  const groups = Map.groupBy(
    scores,
    ({ suite, isRestored }) => `${suite}, ${isRestored ? "restored" : "untreated"}`,
  );
  printTable(
    [...groups].map(([cases, group]) => ({
      cases,
      "true, dB": fixed(mean(group.map(({ truth }) => truth)), 1),
      remaining: fixed(mean(group.map(({ remaining }) => remaining)), 1),
      "rank correlation": fixed(correlationOf(group)),
      spots: fixed(mean(group.map(({ spots }) => spots)), 1),
    })),
  );
  const restored = scores.filter(({ suite, isRestored }) => isRestored && suite !== "clean");
  console.log(
    `Among the restored, damaged cases alone, the rank correlation is ${fixed(correlationOf(restored))}.`,
  );
  checkTarget("rank correlation of remaining", correlationOf(scores), { atLeast: 0.8 });
  const misrated = scores.filter(
    ({ suite, remaining }) => suite === "clean" && ratingOf(remaining) !== "clean",
  );
  const names = misrated.map(({ name }) => ` ${name}`).join(",");
  checkTarget(`clean cases that do not rate as clean${names}`, misrated.length, { atMost: 0, digits: 0 });
}

/** The least processor time of three runs, in ms for a second of one channel. */
async function costOf(clip, work) {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    times.push((user + system) / 1000);
  }
  return (Math.min(...times) * clip.sampleRate) / clip.channels[0].length / clip.channels.length;
}

async function checkCost() {
  const clips = await Promise.all(corpusCases("groove").map(({ input }) => clipOf(input)));
  const stereo = clips.filter(({ channels }) => channels.length === 2);
  const side = joined(
    stereo.map(({ channels }) => channels),
    2,
  );
  for (const sampleRate of [48_000, 96_000]) {
    const clip = { ...stereo[0], sampleRate, channels: side.map((x) => resample(x, 48_000, sampleRate)) };
    let restored;
    const restoring = await costOf(clip, async () => (restored = await restoreInMemory(clip)));
    const examining = await costOf(clip, () => examined(clip, restored));
    const label = `at ${sampleRate / 1000} kHz, ${fixed(examining, 1)} ms for a second of a channel; of the restoration's time`;
    checkTarget(label, (100 * examining) / restoring, { atMost: 20, unit: "%", digits: 0 });
  }
}

export async function run() {
  requireReference();
  tuneV8();
  await checkSides();
  await checkRatings();
  await checkCost();
}
