import { readdirSync } from "node:fs";
import { tuneV8 } from "../../main/workers/tune-v8.ts";
import { dehummed } from "../../shared/engine/finish/hum/dehummed.ts";
import { findHum } from "../../shared/engine/finish/hum/find-hum.ts";
import { findTuning } from "../../shared/engine/finish/pitch/tuning.ts";
import { bestOfWalls } from "../../shared/engine/finish/walls/best.ts";
import { findWalls } from "../../shared/engine/finish/walls/find-walls.ts";
import {
  hiss,
  HUM_CASES,
  humFall,
  humOf,
  levelOfPart,
  powerOf,
  removeHum,
  runHumCase,
  sumOf,
} from "../support/hum.ts";
import { corpusCases, referencePath } from "../support/reference.ts";
import { sourceOf } from "../support/tones.ts";
import { joinWalls, rumble, scaled, ticks } from "../support/walls.ts";
import { clipOf } from "./support/clips.ts";
import { checkClaim, checkTarget, fixed, printTable, requireReference } from "./support/report.ts";

export const summary = "the finish's hum, walls and tuning: [hum|walls|tuning|speed]";

const RATE = 48_000;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const spreadOf = (values) => ({
  least: fixed(Math.min(...values), 1),
  median: fixed(median(values), 1),
  most: fixed(Math.max(...values), 1),
});

async function cleanMusic() {
  const clips = [];
  for (const { name, input } of corpusCases("clean")) {
    const [samples] = (await clipOf(input)).channels;
    clips.push({ name, samples, deviation: Math.sqrt(powerOf(samples)) });
  }
  return clips;
}

/** Each is the hum's frequency, and the seconds of silent groove before the music. */
const UNDER_MUSIC = {
  "steady, after 2 s of groove": [49.6, 2],
  steady: [49.6, 0],
  wandering: [(t) => 58.8 + 0.2 * Math.sin(0.8 * t), 0],
};

async function hum(clips) {
  const results = [];
  for (const [name, entry] of Object.entries(HUM_CASES))
    results.push({ name, ...(await runHumCase(entry, RATE, 11)) });
  printTable(
    results.map(({ name, whole, worst, leastHarmonic, noteDb }) => ({
      hum: name,
      "fall, dB": fixed(whole, 1),
      "worst second": fixed(worst, 1),
      "worst harmonic": fixed(leastHarmonic, 1),
      "note, dB": fixed(noteDb),
    })),
  );
  checkTarget(
    "least fall",
    Math.min(...results.flatMap(({ worst, leastHarmonic }) => [worst, leastHarmonic])),
    { atLeast: 30, unit: "dB" },
  );
  checkTarget("most change of a note", Math.max(...results.map(({ noteDb }) => Math.abs(noteDb))), {
    atMost: 1,
    unit: "dB",
  });

  const rows = [];
  for (const [name, [hertz, lead]] of Object.entries(UNDER_MUSIC)) {
    const [falls, errors] = [[], []];
    let found = 0;
    for (const { samples, deviation } of clips) {
      const music = hiss(lead * RATE + samples.length, 0.01 * deviation);
      samples.forEach((value, t) => (music[lead * RATE + t] += value));
      const added = humOf(music.length, RATE, { hertz, level: 0.2 * deviation, seed: 11 }).samples;
      const removed = await removeHum(RATE, [sumOf(music, added)]);
      const { error, whole } = humFall(removed.output[0], music, added, RATE);
      if (removed.hum) found++;
      falls.push(-levelOfPart(error, added));
      errors.push(whole);
    }
    rows.push({
      "hum 15 dB under music": name,
      found,
      "falls by 30 dB": falls.filter((fall) => fall >= 30).length,
      "median fall": fixed(median(falls), 1),
      "all error under the hum, least": spreadOf(errors).least,
      median: spreadOf(errors).median,
    });
    checkTarget(`median fall under music, ${name}`, median(falls), { atLeast: 30, unit: "dB" });
  }
  printTable(rows);

  const transfers = readdirSync(referencePath("corpus/transfers")).map((file) =>
    referencePath("corpus/transfers", file),
  );
  const claimed = [];
  for (const path of [...corpusCases("clean").map(({ input }) => input), ...transfers]) {
    const { sampleRate, channels } = await clipOf(path);
    const found = await findHum(sourceOf(sampleRate, ...channels), "auto");
    if (found)
      claimed.push({
        "with none added": path.slice(referencePath("corpus").length + 1),
        hertz: fixed(found.hertz),
      });
  }
  printTable(claimed);
  // A real transfer may have a cutter's hum at any frequency, so only the clean music is judged.
  const inClean = claimed.filter((row) => row["with none added"].startsWith("clean"));
  checkClaim(
    "in clean music, hum is found only within 0.1 Hz of the mains",
    inClean.every(({ hertz }) => [50, 60].some((mains) => Math.abs(hertz - mains) < 0.1)),
  );
}

/** What each wall has besides the music and a hiss 30 dB below it, and the least gain over the sum. */
function wearOf(music, deviation) {
  const frames = music.length;
  const worn = hiss(frames, 0.085 * deviation, 13);
  const vertical = rumble(frames, RATE, 0.3 * deviation, 14);
  const crackle = (seed) => ticks(frames, RATE, 2 * deviation, 60, seed);
  return {
    alike: [[], [], -0.1],
    "9.5 dB more hiss in one": [[], [worn], 3],
    "that in one and then the other": [
      [worn.slice().fill(0, frames >> 1)],
      [worn.slice().fill(0, 0, frames >> 1)],
      3,
    ],
    "that in one, and vertical rumble": [[vertical], [worn, scaled(vertical, -1)], 2],
    "crackle in one": [[], [crackle(15)], 3],
    "crackle in both": [[crackle(16)], [crackle(15)], 3],
    "second-order distortion in one": [[], [music.map((value) => (0.1 * value * value) / deviation)], -0.1],
  };
}

async function walls(clips) {
  const gains = new Map();
  for (const { samples, deviation } of clips) {
    const [left, right] = [11, 12].map((seed) =>
      sumOf(samples, hiss(samples.length, 0.03 * deviation, seed)),
    );
    for (const [name, [inLeft, inRight, atLeast]] of Object.entries(wearOf(samples, deviation))) {
      const { gainDb } = await joinWalls(RATE, sumOf(left, ...inLeft), sumOf(right, ...inRight), samples);
      gains.set(name, { atLeast, all: [...(gains.get(name)?.all ?? []), gainDb] });
    }
  }
  const shellac = [];
  for (const { input, reference } of corpusCases("shellac")) {
    const wanted = scaled(sumOf(...(await clipOf(reference)).channels), 0.5);
    shellac.push((await joinWalls(RATE, ...(await clipOf(input)).channels, wanted)).gainDb);
  }
  gains.set("the shellac suite", { atLeast: -0.1, all: shellac });
  printTable([...gains].map(([name, { all }]) => ({ "dB less error than the sum": name, ...spreadOf(all) })));
  for (const [name, { all, atLeast }] of gains)
    checkTarget(`least gain, ${name}`, Math.min(...all), { atLeast, unit: "dB" });
}

/** A recording's own tuning is not known, so each speed is measured against the clip as it is. */
async function tuning(clips) {
  const [errors, without] = [[], []];
  for (const { name, samples } of clips) {
    const own = await findTuning(sourceOf(RATE, samples));
    if (!own) without.push(name);
    for (const cents of own ? [-71, -25, 12, 44] : []) {
      const found = await findTuning(sourceOf(RATE * 2 ** (cents / 1200), samples));
      if (found) errors.push(Math.abs(((found.cents - own.cents - cents + 250) % 100) - 50));
    }
  }
  console.log(
    `\n${errors.length} answers, with a median error of ${fixed(median(errors))} cents. None for ${without.join(", ")}.\n`,
  );
  checkTarget("worst error of tuning", Math.max(...errors), { atMost: 5, unit: "cents" });
  checkClaim(
    "speech and castanets have no tuning",
    ["sqam-spfe49-1", "visqol-castanets"].every((name) => without.includes(name)),
  );
}

/** Three minutes of 96 kHz stereo. The time that reading it takes is left out. */
async function speed([{ samples }]) {
  const [rate, seconds, loop] = [2 * RATE, 180, 12 * RATE];
  const music = new Float64Array(2 * loop).map((_, t) => samples[(t >> 1) % (loop / 2)] ?? 0);
  const added = humOf(2 * loop, rate, {
    hertz: (t) => 50 + 0.1 * Math.sin((Math.PI * t) / 3),
    level: 0.003,
  }).samples;
  const channels = [1, 2].map((seed) => sumOf(music, added, hiss(2 * loop, 0.0005 * seed, seed)));
  const side = {
    info: { ...sourceOf(rate, ...channels).info, frames: seconds * rate },
    read: async (start, frames) =>
      channels.map((all) =>
        all.slice(start % loop, (start % loop) + Math.min(frames, seconds * rate - start)),
      ),
  };
  async function readThrough(source) {
    for (let start = 0; start < source.info.frames; start += 32_768) await source.read(start, 32_768);
  }
  async function leastMilliseconds(work) {
    const times = [];
    for (let run = 0; run < 3; run++) {
      const before = process.threadCpuUsage();
      await work();
      const { user, system } = process.threadCpuUsage(before);
      times.push((user + system) / 1000);
    }
    return Math.min(...times);
  }
  const [foundHum, foundWalls] = [await findHum(side, "auto"), await findWalls(side)];
  const reading = await leastMilliseconds(() => readThrough(side));
  const rows = [];
  for (const [step, work, reads] of [
    ["finding hum", () => findHum(side, "auto"), true],
    ["removing hum", () => readThrough(dehummed(side, foundHum)), true],
    ["matching the walls", () => findWalls(side), false],
    ["best", () => readThrough(bestOfWalls(side, foundWalls)), true],
    ["tuning", () => findTuning(side), false],
  ]) {
    const milliseconds = (await leastMilliseconds(work)) - (reads ? reading : 0);
    rows.push({ step, "times real time": fixed((1000 * seconds) / milliseconds, 0) });
  }
  printTable(rows);
}

export async function run(names) {
  requireReference();
  tuneV8();
  const clips = await cleanMusic();
  for (const [name, part] of Object.entries({ hum, walls, tuning, speed }))
    if (names.length === 0 || names.includes(name)) await part(clips);
}
