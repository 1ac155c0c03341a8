import { tuneV8 } from "../../main/workers/tune-v8.ts";
import { CURVES } from "../../shared/contract/curves.ts";
import { filtered } from "../../shared/engine/finish/filters/filtered.ts";
import {
  curveResponse,
  productOf,
  rumbleResponse,
  undoResponse,
} from "../../shared/engine/finish/filters/responses.ts";
import { dither } from "../../shared/engine/finish/output/dither.ts";
import { loudnessOf, measure } from "../../shared/engine/finish/output/loudness.ts";
import { resampled } from "../../shared/engine/finish/output/resampled.ts";
import {
  curveError,
  customCurves,
  ffmpegLoudness,
  measuredResponse,
  resamplingErrorDb,
  swellingNoise,
} from "../support/signal-errors.ts";
import { chord } from "../support/signals.ts";
import { sourceOf, sweepOf } from "../support/tones.ts";
import { checkTarget } from "./support/report.ts";

export const summary = "the finish's curves, rumble filter, resampler and meter: their errors and speeds";

const RATES = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000];
const READ_FRAMES = 32_768;
const worstOf = (values) => Math.max(...values.map(Math.abs));

async function curves() {
  const errors = [];
  for (const curve of [...CURVES, ...customCurves(20, 2)]) {
    for (const rate of RATES) {
      errors.push(await curveError(curveResponse(curve), curve, 1, rate, 40));
      errors.push(await curveError(undoResponse(curve), curve, -1, rate, 40));
    }
  }
  checkTarget("curves, gain", worstOf(errors.map(({ db }) => db)), { atMost: 0.1, unit: "dB", digits: 3 });
  checkTarget("curves, phase", worstOf(errors.map(({ degrees }) => degrees)), {
    atMost: 0.5,
    unit: "degrees",
    digits: 3,
  });
}

async function rumble() {
  const [slopes, ripples] = [[], []];
  for (const corner of [5, 20, 60, 300]) {
    const gainAt = await measuredResponse(rumbleResponse(corner), 96_000, 10 / corner);
    slopes.push(...sweepOf(corner / 4, corner, 9).map((hertz) => gainAt(hertz).db - gainAt(hertz / 2).db));
    ripples.push(...sweepOf(2 * corner, 20_000, 40).map((hertz) => gainAt(hertz).db));
  }
  checkTarget("rumble, least slope", Math.min(...slopes), { atLeast: 24, unit: "dB an octave", digits: 1 });
  checkTarget("rumble, from an octave up", worstOf(ripples), { atMost: 0.1, unit: "dB", digits: 3 });
}

async function resampling() {
  const errors = [];
  for (const rate of [8000, 44_100, 96_000, 384_000]) {
    for (const from of [0.2, 78.26 / 80, 1, 1.0222, 5].map((speed) => speed * rate)) {
      for (const to of [8000, 44_100, 48_000, 192_000]) {
        const highest = from / Math.min(from, to);
        const shares = [0.01, 0.3, 0.6, 0.8, 0.907, 0.94, 0.98, 1.0005, 1.02, 1.5, 0.999 * highest];
        for (const share of shares.filter((each) => each < highest))
          errors.push(await resamplingErrorDb(from, to, share));
      }
    }
  }
  checkTarget("resampling, worst error of any kind", Math.max(...errors), {
    atMost: -120,
    unit: "dB",
    digits: 1,
  });
}

async function loudness() {
  const [levels, peaks] = [[], []];
  for (const rate of [8000, 22_050, 44_100, 48_000, 96_000, 192_000]) {
    for (const count of [1, 2, 6]) {
      const channels = swellingNoise(8, rate, count, rate + count);
      const ours = loudnessOf([await measure(sourceOf(rate, ...channels))]);
      const { maxTruePeak, ...theirs } = ffmpegLoudness(channels, rate);
      levels.push(...Object.entries(theirs).map(([name, value]) => ours[name] - value));
      peaks.push(maxTruePeak - ours.maxTruePeak);
    }
  }
  checkTarget("loudness and range, from ffmpeg's", worstOf(levels), { atMost: 0.1, unit: "LU", digits: 3 });
  checkTarget("true peak, under ffmpeg's", Math.max(...peaks), { atMost: 0.01, unit: "dB", digits: 3 });
}

/** The least of several runs, in seconds of this thread. */
async function cpuSecondsOf(work) {
  const runs = [];
  for (let i = 0; i < 8; i++) {
    const before = process.threadCpuUsage();
    await work();
    const { user, system } = process.threadCpuUsage(before);
    runs.push((user + system) / 1e6);
  }
  return Math.min(...runs);
}

async function speeds() {
  const [seconds, sampleRate] = [60, 96_000];
  const channels = [1, 2].map((seed) => chord(seconds, { sampleRate, seed, hiss: 0.01 }));
  const source = sourceOf(sampleRate, ...channels);
  const response = productOf([curveResponse(CURVES[0]), rumbleResponse(20)]);
  const drain = async (audio, each) => {
    for (let start = 0; start < audio.info.frames; start += READ_FRAMES)
      (await audio.read(start, READ_FRAMES)).forEach((samples, channel) =>
        each?.(samples, start, channel, 16),
      );
  };
  const jobs = [
    ["RIAA and rumble=20", 500, () => drain(filtered(source, response))],
    ["resampling to 44.1 kHz", 400, () => drain(resampled(source, 44_100))],
    ["resampling by 2%", 400, () => drain(resampled(source, sampleRate / 1.02))],
    ["loudness and true peak", 700, () => measure(source)],
    ["dither", 700, () => drain(source, dither)],
  ];
  for (const [name, atLeast, work] of jobs)
    checkTarget(name, seconds / (await cpuSecondsOf(work)), { atLeast, unit: "times real time", digits: 0 });
  const coldRead = async () => {
    for (let i = 1; i <= 10; i++)
      await resampled(filtered(source, response), 48_000).read(200_000 * i, READ_FRAMES / 2);
  };
  checkTarget("designing both filters, and a first read", 100 * (await cpuSecondsOf(coldRead)), {
    atMost: 30,
    unit: "ms",
    digits: 0,
  });
}

const PARTS = { speeds, curves, rumble, resampling, loudness };

/** Takes the names of the parts to run. */
export async function run(names) {
  tuneV8();
  for (const [name, part] of Object.entries(PARTS))
    if (names.length === 0 || names.includes(name)) await part();
}
