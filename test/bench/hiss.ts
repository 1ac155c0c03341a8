/** Neither the suite's music nor its discs are in the networks' training: see scripts/learn/hiss/mixtures.ts. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { hissReduced } from "../../shared/engine/finish/noise/hiss.ts";
import { learnNoise } from "../../shared/engine/finish/noise/learn-noise.ts";
import { findQuiet } from "../../shared/engine/finish/noise/quiet.ts";
import { memorySource, restoreInMemory } from "../../shared/engine/in-memory.ts";
import { tuneV8 } from "../../main/workers/tune-v8.ts";
import { writeClip } from "../support/audio-files.ts";
import { surfaceNoise } from "../support/drawn-side.ts";
import { corpusCases } from "../support/reference.ts";
import { chord, INT24, quantised } from "../support/signals.ts";
import { readAll } from "../support/tones.ts";
import { clipOf } from "./support/clips.ts";
import { inScratchFolder } from "./support/processes.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";
import { scoreOutput } from "./support/scoring.ts";

export const summary = "the hiss step at 10 dB with the noise found, and its speed beside ffmpeg's afftdn";

const REDUCTION_DB = 10;
/** Each case begins with this much noise alone. */
const LEAD_IN_SECONDS = 1.5;
const TIMED = { sampleRate: 96_000, seconds: 30, runs: 5, readFrames: 32_768 };

async function finished(clip) {
  const source = memorySource(clip);
  const { from, stretches } = await findQuiet(source);
  const noise = await learnNoise(source, stretches, from);
  return (await readAll(hissReduced(source, { reductionDb: REDUCTION_DB, noise }))).map((x) => quantised(x));
}

async function scoresOf(entry) {
  const [clip, { channels: reference }] = await Promise.all(
    [entry.input, entry.reference].map((path) => clipOf(path)),
  );
  const score = (output, from = 0) => {
    const [wanted, input] = [reference, clip.channels].map((channels) =>
      channels.map((x) => x.subarray(from)),
    );
    return scoreOutput({ reference: wanted, input, output, alarms: [] });
  };
  const { channels: restored } = await restoreInMemory(clip, { method: "auto" });
  const start = LEAD_IN_SECONDS * clip.sampleRate;
  const music = clip.channels.map((x) => x.slice(start));
  return {
    untreated: score(clip.channels),
    "hiss alone": score(await finished(clip)),
    "declicked first": score(await finished({ ...clip, channels: restored })),
    "no lead-in, untreated": score(music, start),
    "no lead-in, hiss alone": score(await finished({ ...clip, channels: music }), start),
  };
}

async function cpuSecondsOf(work) {
  const began = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1e6;
}

function ffmpegCpuSeconds(path, filter) {
  const args = ["-nostdin", "-benchmark", "-i", path, "-af", filter, "-f", "null", "-"];
  const [, user, system] = /utime=([\d.]+)s stime=([\d.]+)s/.exec(
    spawnSync("ffmpeg", args, { encoding: "utf8" }).stderr,
  );
  return Number(user) + Number(system);
}

async function measureSpeed(folder) {
  const { sampleRate, seconds, runs, readFrames } = TIMED;
  const music = chord(seconds, { sampleRate, hiss: 0 });
  const channels = [1, 2].map((seed) =>
    surfaceNoise(music.length, sampleRate, 0.002, seed).map((value, t) => value + music[t]),
  );
  const source = memorySource({ sampleRate, channels });
  const noise = await learnNoise(source, [{ start: 0, end: 3 * sampleRate }], "quietest");
  const open = () => hissReduced(source, { reductionDb: REDUCTION_DB, noise });
  const path = await writeClip(join(folder, "in.wav"), channels, { sampleRate, sampleFormat: INT24 });
  const times = { whole: [], cold: [], afftdn: [], copy: [] };
  for (let run = 0; run < runs; run++) {
    times.whole.push(
      await cpuSecondsOf(async () => {
        const step = open();
        for (let start = 0; start < music.length; start += readFrames) await step.read(start, readFrames);
      }),
    );
    // This read lies across two blocks, which is the worst case.
    times.cold.push(await cpuSecondsOf(() => open().read(10 * 2 ** 17 - readFrames / 2, readFrames)));
    for (const [name, filter] of [
      ["afftdn", `afftdn=nr=${REDUCTION_DB}`],
      ["copy", "anull"],
    ])
      times[name].push(ffmpegCpuSeconds(path, filter));
  }
  const [whole, cold, afftdn, copy] = Object.values(times).map((each) => Math.min(...each));
  console.log(`\nffmpeg's afftdn, less its reading: ${fixed(seconds / (afftdn - copy), 0)} times real time`);
  checkTarget("96 kHz stereo on one core", seconds / whole, {
    atLeast: 150,
    unit: "times real time",
    digits: 0,
  });
  checkTarget(`a cold read of ${readFrames} frames`, 1000 * cold, { atMost: 40, unit: "ms", digits: 0 });
}

export async function run() {
  requireReference();
  tuneV8();
  const cases = [];
  for (const entry of corpusCases("hiss")) cases.push(await scoresOf(entry));
  const meanOf = (route, measure) => mean(cases.map((scores) => scores[route][measure]));
  printTable(
    Object.keys(cases[0]).map((route) => ({
      route,
      "noise to mask, dB": fixed(meanOf(route, "noiseToMask"), 1),
      grade: fixed(meanOf(route, "grade")),
      "error down, dB": fixed(meanOf(route, "errorReductionDb"), 1),
      "worst grade": fixed(Math.min(...cases.map((scores) => scores[route].grade))),
    })),
  );
  for (const route of ["hiss alone", "declicked first"]) {
    checkTarget(`${route}, noise to mask`, meanOf(route, "noiseToMask"), { atMost: -10.5, unit: "dB" });
    checkTarget(`${route}, grade`, meanOf(route, "grade"), { atLeast: -0.75 });
    checkTarget(`${route}, error down`, meanOf(route, "errorReductionDb"), { atLeast: 5, unit: "dB" });
  }
  await inScratchFolder(measureSpeed);
}
