/** The corpus shaped `auto`'s design. This lays its damage over game soundtracks that no network was trained on. */
import { basename } from "node:path";
import { RATE, rms } from "../../scripts/learn/auto/filters.ts";
import { channelsOf, decoded } from "../../scripts/learn/auto/sounds/collection.ts";
import { filesOf } from "../../scripts/learn/auto/sounds/packages.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { corpusCases } from "../support/reference.ts";
import { differences, quantised } from "../support/signals.ts";
import { clipOf, templatesFrom } from "./support/clips.ts";
import { fixed, mean, printTable, requireReference } from "./support/report.ts";
import { cappedGrade, SUITES } from "./support/scoring.ts";
import { mapInThreads } from "./support/threads.ts";

export const summary =
  "the default method on music from outside the corpus; downloads Debian packages with apt";
export const standard = false;

const PACKAGES = [
  "asc-music",
  "extremetuxracer-data",
  "frozen-bubble-data",
  "singularity-music",
  "xmoto-data",
];
const EXCERPT = { from: 31, seconds: 7 };
/** The music is as loud as the case's own, up to a level that leaves room for its peaks. */
const LOUDEST_RMS = 0.08;

const dot = (x, y) => x.reduce((sum, value, t) => sum + value * y[t], 0);

const excerptOf = (path) => ({
  name: basename(path),
  channels: channelsOf(decoded(path, EXCERPT.from, EXCERPT.seconds)),
});

const isWhole = ({ channels: [left] }) => left.length > (EXCERPT.seconds - 0.1) * RATE && rms(left) > 1e-3;

/** What a case's reference holds besides its music: a groove's hiss and rumble, or nothing. */
async function hissOf({ suite, name }, reference) {
  if (suite !== "groove") return reference.map((x) => x.map(() => 0));
  const dryCases = corpusCases(reference.length > 1 ? "stereo" : "clean");
  const dry = await clipOf(dryCases.find((each) => each.name === name).reference);
  return dry.channels.map((music, channel) => {
    const gain = dot(reference[channel], music) / dot(music, music);
    return reference[channel].map((value, t) => value - gain * music[t]);
  });
}

/** PEAQ has no grade for very dull music. */
function gradeIfAny(reference, channels) {
  try {
    return cappedGrade(reference, channels);
  } catch (error) {
    if (!error.message.startsWith("PEAQ has no grade")) throw error;
  }
}

/** Nothing, if the untreated excerpt cannot be graded. */
export async function scoreExcerpt({ entry, templates, music }) {
  const [damaged, { channels: original }] = await Promise.all([entry.input, entry.reference].map(clipOf));
  const gain = Math.min(rms(original[0]), LOUDEST_RMS) / rms(music.channels[0]);
  const reference = (await hissOf(entry, original)).map((hiss, channel) =>
    quantised(music.channels[channel].slice(0, hiss.length).map((value, t) => gain * value + hiss[t])),
  );
  const channels = reference.map((x, channel) =>
    quantised(x.map((value, t) => value + damaged.channels[channel][t] - original[channel][t])),
  );
  const untreated = gradeIfAny(reference, channels);
  if (untreated === undefined) return undefined;
  const restored = await restoreInMemory({ ...damaged, channels }, { method: "auto", templates });
  return {
    name: music.name,
    untreated,
    grade: cappedGrade(reference, restored.channels),
    identical: restored.channels.every((x, channel) => differences(x, channels[channel]).length === 0),
  };
}

export async function run() {
  requireReference();
  const excerpts = PACKAGES.flatMap((name) => filesOf(name, /\.(ogg|mp3)$/))
    .map(excerptOf)
    .filter(isWhole);
  const rows = [];
  for (const suite of SUITES) {
    const cases = corpusCases(suite);
    const tasks = [];
    for (const [i, music] of excerpts.entries()) {
      const entry = cases[i % cases.length];
      tasks.push({ entry, music, templates: await templatesFrom(entry.leadIn) });
    }
    const scores = (await mapInThreads(import.meta.url, "scoreExcerpt", tasks)).filter(Boolean);
    const worst = scores.reduce((a, b) => (b.grade < a.grade ? b : a));
    rows.push({
      suite,
      untreated: fixed(mean(scores.map(({ untreated }) => untreated))),
      auto: fixed(mean(scores.map(({ grade }) => grade))),
      "bit-identical": `${scores.filter(({ identical }) => identical).length}/${scores.length}`,
      "worst case": `${worst.name} ${fixed(worst.grade)}`,
    });
  }
  printTable(rows);
}
