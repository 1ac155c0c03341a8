import { parseArgs } from "node:util";
import { longestMs } from "../../shared/contract/alarm.ts";
import { powerSpectrum } from "../../shared/engine/dsp/fft.ts";
import { seededRandom } from "../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { peaq } from "../../shared/evaluation/peaq/peaq.ts";
import { corpusCases } from "../support/reference.ts";
import { personAlarm } from "../support/signals.ts";
import { clipOf } from "./support/clips.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";

export const summary = "long marks by hand: what is left of clean music under a scuff, for each kind";

const STARTS_SECONDS = [1, 2.6, 4.2];
/** Longer marks are slow to repair, so each piece gets only the first. */
const LONGEST_REPEATED_MS = 100;
/** A scuff is white noise this much louder than the music. */
const SCUFF_DB = 10;
const [FRAME, RATE] = [1024, 48_000];
/** Octaves from 94 Hz to 12 kHz, as bins. */
const OCTAVES = [2, 4, 8, 16, 32, 64, 128];

const decibels = (ratio: number) => 10 * Math.log10(ratio);
const power = (samples: Float64Array) => mean([...samples].map((sample) => sample ** 2)) + 1e-10;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The root mean square difference of the octaves' levels, in frames across the span. */
function spectralDistance(a: Float64Array, b: Float64Array, { start, end }) {
  const levels = (samples: Float64Array, middle: number) => {
    const frame = samples.subarray(middle - FRAME / 2, middle + FRAME / 2);
    const powers = powerSpectrum(frame.map((sample, i) => sample * Math.sin((Math.PI * i) / FRAME) ** 2));
    return OCTAVES.map((bin) =>
      decibels(powers.subarray(bin, 2 * bin).reduce((sum, each) => sum + each, 1e-7)),
    );
  };
  const squares = [];
  for (let middle = start + FRAME / 2; middle < end; middle += FRAME / 2) {
    const wanted = levels(a, middle);
    squares.push(...levels(b, middle).map((level, octave) => (level - wanted[octave]) ** 2));
  }
  return Math.sqrt(mean(squares));
}

async function measure(clips, ms: number, kind?: string) {
  const [levels, distances, ratios] = [[], [], []];
  for (const clip of clips) {
    const [clean] = clip.channels;
    const alarms = STARTS_SECONDS.slice(0, ms > LONGEST_REPEATED_MS ? 1 : undefined)
      .map((seconds) => Math.round(seconds * RATE))
      .map((start) => ({ ...personAlarm(0, start, start + (ms * RATE) / 1000), kind }))
      .filter(({ end }) => end + RATE / 2 < clean.length);
    const [damaged, random] = [clean.slice(), seededRandom(1)];
    const size = Math.sqrt(power(clean)) * 10 ** (SCUFF_DB / 20);
    for (const { start, end } of alarms)
      for (let t = start; t < end; t++) damaged[t] += size * random.normal();
    const { channels } = await restoreInMemory({ ...clip, channels: [damaged] }, { method: "lsar", alarms });
    for (const { start, end } of alarms) {
      const middle = [start + (end - start) / 4, end - (end - start) / 4];
      levels.push(decibels(power(channels[0].subarray(...middle)) / power(clean.subarray(...middle))));
      distances.push(spectralDistance(clean, channels[0], { start, end }));
    }
    ratios.push(peaq([clean], channels).variables.TotalNMRB);
  }
  const holes = levels.filter((level) => level < -6).length / levels.length;
  return { level: median(levels), holes, distance: mean(distances), ratio: mean(ratios) };
}

/** The filling's few constants were chosen on the even pieces, so `--all` is not the default. */
export async function run(args: string[]) {
  requireReference();
  const options = { all: { type: "boolean" }, ms: { type: "string", default: "90,1000" } } as const;
  const { values } = parseArgs({ args, options });
  const cases = corpusCases("clean").filter((_, i) => values.all || i % 2 === 1);
  const clips = await Promise.all(cases.map(({ reference }) => clipOf(reference)));
  const results = [];
  for (const ms of values.ms.split(",").map(Number)) {
    for (const kind of [undefined, "burst", "gap"] as const)
      if (ms <= longestMs(kind)) results.push({ ms, kind, ...(await measure(clips, ms, kind)) });
  }
  printTable(
    results.map(({ ms, kind = "click", level, holes, distance, ratio }) => ({
      ms,
      "marked as": kind,
      "median level, dB": fixed(level, 1),
      "6 dB down, %": fixed(100 * holes, 0),
      "spectral distance, dB": fixed(distance, 1),
      "noise to mask, dB": fixed(ratio, 1),
    })),
  );
  for (const { ms, kind, level } of results.filter((result) => result.kind && result.ms >= 90))
    checkTarget(`level in ${ms} ms marked as a ${kind}`, level, { atLeast: -3, unit: "dB", digits: 1 });
}
