import { describe, expect, test } from "vitest";
import { alarmSchema } from "../../../../shared/contract/alarm.ts";
import { crackleTools, runPass } from "../../../../shared/engine/damage/crackle/pass.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { resample } from "../../../../shared/engine/dsp/resample.ts";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { restoreSegments } from "../../../../shared/engine/pipeline.ts";
import { prepareRecipe } from "../../../../shared/engine/recipe.ts";
import {
  chord,
  differences,
  generate,
  improvementDb,
  INT24,
  personAlarm,
  quantised,
  squaredError,
} from "../../../support/signals.ts";
import answer from "./crackle-answer.json" with { type: "json" };

const restore = (channels, request = {}, sampleRate = 48_000) =>
  restoreInMemory({ sampleRate, channels, sampleFormat: INT24 }, { method: "auto", ...request });
const crackleIn = ({ alarms }) => alarms.filter(({ kind }) => kind === "crackle");

/** Ticks of every height, most too faint and too close to be told apart. */
function crackled(music, seed) {
  const { normal, uniform } = seededRandom(seed);
  const worn = music.slice();
  for (let t = 0; t < worn.length - 30; t += 1 + Math.floor(uniform() * 60)) {
    const height = 0.006 * normal() * Math.exp(normal());
    for (let k = 0; k < 30; k++) worn[t + k] += height * Math.exp(-k / 4) * Math.cos(0.7 * k);
  }
  return quantised(worn, 24);
}

function scuffed(music, start, length, seed = 1) {
  const { normal } = seededRandom(seed);
  const share = (t) => (t - start) / length;
  const noise = (t) => (share(t) >= 0 && share(t) < 1 ? 0.15 * normal() * Math.exp(-3 * share(t)) : 0);
  return quantised(
    music.map((value, t) => value + noise(t)),
    24,
  );
}

test.each([0, 1, 2])("pass %d agrees with the model that was trained, to 35 dB", (pass) => {
  const noise = (side, t) => ((7919 * t * t + 13 * side * t) % 1009) / 1009 - 0.5;
  const level = (side, t) => (side === 0 && t >= 5000 && t < 5400 ? 0.102 : 0.002);
  const signal = (valueAt) => scratch(Float32Array, generate(12 * 1024, valueAt));
  withKernels((kernels) => {
    const stretches = [0, 1].map((side) => ({
      left: signal((t) => 0.1 * Math.sin(0.05 * t) + level(side, t) * noise(side, t)),
      taken: signal((t) => (t >= 8000 && t < 8004 ? 0.05 : 0)),
    }));
    const expected = answer.changes[pass].flat();
    const found = runPass(crackleTools(kernels), stretches, pass).flatMap(({ change }, side) =>
      answer.changes[pass][side].map((_, i) => change[answer.start + i * answer.step]),
    );
    const silence = expected.map(() => 0);
    expect(10 * Math.log10(squaredError(expected, silence) / squaredError(expected, found))).toBeGreaterThan(
      35,
    );
  });
});

describe("dense crackle on two walls, across a segment's end", async () => {
  const music = quantised(chord(6.5, { hiss: 0.003 }), 24);
  const worn = [1, 2].map((seed) => crackled(music, seed));
  const [full, clicksOnly] = [await restore(worn), await restore(worn, { settings: { crackle: 0 } })];

  test("falls 1 dB further than the clicks' repair takes it", () => {
    expect(crackleIn(clicksOnly)).toEqual([]);
    for (const wall of [0, 1])
      expect(improvementDb(music, clicksOnly.channels[wall], full.channels[wall])).toBeGreaterThan(1);
  });

  test("changes only inside valid alarms", () => {
    const spared = full.channels.map((samples) => samples.slice());
    for (const { channel, start, end } of full.alarms.map((alarm) => alarmSchema.parse(alarm)))
      spared[channel].set(worn[channel].subarray(start, end), start);
    expect(spared.flatMap((samples, wall) => differences(samples, worn[wall]))).toEqual([]);
  });

  test("changes by steps of the 20th bit, and by no coarser ones", () => {
    const steps = crackleIn(full).flatMap(({ channel, start, end }) =>
      [...full.channels[channel].subarray(start, end)].map(
        (x, t) => (x - worn[channel][start + t]) * 2 ** 19,
      ),
    );
    expect(steps.filter((step) => !Number.isInteger(step))).toEqual([]);
    expect(steps.filter((step) => step % 2 !== 0).length).toBeGreaterThan(0.4 * steps.length);
  });

  test("is repaired identically from its stored alarms", async () => {
    const again = await restore(worn, { alarms: JSON.parse(JSON.stringify(full.alarms)) });
    expect(again.channels.flatMap((samples, wall) => differences(samples, full.channels[wall]))).toEqual([]);
  });

  test("is left to the clicks' repair where its alarms are disabled", async () => {
    const alarms = full.alarms.map((alarm) => (alarm.kind ? { ...alarm, state: "disabled" } : alarm));
    const { channels } = await restore(worn, { alarms });
    expect(channels.flatMap((samples, wall) => differences(samples, clicksOnly.channels[wall]))).toEqual([]);
  });
});

test("a higher setting treats more of a lightly worn recording", async () => {
  const music = chord(1, { hiss: 0.003 });
  const worn = crackled(music, 3).map((value, t) => music[t] + (value - music[t]) / 2);
  const treated = [];
  for (const crackle of [10, 50, 90]) {
    const alarms = crackleIn(await restore([quantised(worn, 24)], { settings: { crackle } }));
    treated.push(alarms.reduce((sum, { start, end }) => sum + end - start, 0));
  }
  expect(treated[0]).toBeLessThan(treated[1]);
  expect(treated[1]).toBeLessThan(treated[2]);
});

test.each([44_100, 96_000, 192_000])("a person's crackle alarm works at %d Hz", async (sampleRate) => {
  const drawn = chord(0.8, { sampleRate: 32_000, hiss: 0.003 });
  const [music, input] = [drawn, crackled(drawn, 1)].map((x) =>
    quantised(resample(x, 32_000, sampleRate), 24),
  );
  const [start, end] = [0.35, 0.44].map((seconds) => Math.round(seconds * sampleRate));
  const alarms = [{ ...personAlarm(0, start, end), kind: "crackle", detail: [7] }];
  const { channels } = await restore([input], { alarms }, sampleRate);
  expect(improvementDb(music, input, channels[0], start, end)).toBeGreaterThan(3);
});

test("the method's doubts give way to its crackle, whose repair would go round them in a rendition", async () => {
  const source = memorySource({ sampleRate: 48_000, channels: [new Float64Array(48_000)] });
  const alarm = (start, more) => ({ ...personAlarm(0, start, start + 100), origin: "method", ...more });
  const [under, apart] = [1050, 5000].map((start) => alarm(start, { state: "disabled" }));
  const crackle = alarm(1000, { kind: "crackle" });
  const workers = {
    threads: 1,
    detect: async () => [under, apart],
    inspect: async () => ({ crackle: [crackle], patches: [] }),
  };
  const { recipe } = await prepareRecipe(source, { method: "auto" });
  const segments = await Array.fromAsync(restoreSegments(source, recipe, workers));
  expect(segments.flatMap(({ alarms }) => alarms)).toEqual([crackle, apart]);
});

test("a pop on one wall of a mono disc is mended from the other, which stays as it is", async () => {
  const music = quantised(chord(1, { hiss: 0.003 }), 24);
  const input = scuffed(music, 24_000, 400);
  const { channels } = await restore([input, music]);
  expect(improvementDb(music, input, channels[0])).toBeGreaterThan(40);
  expect(differences(channels[1], music)).toEqual([]);
});

test("bursts of noise go if they differ, and stay if they are one sample played again", async () => {
  const music = quantised(chord(3), 24);
  const starts = [20_000, 41_000, 62_000, 83_000, 104_000, 125_000];
  const played = (seedOf) => starts.reduce((sound, start, i) => scuffed(sound, start, 700, seedOf(i)), music);
  const [scuffs, drums] = [played((i) => i + 1), played(() => 1)];
  expect(improvementDb(music, scuffs, (await restore([scuffs])).channels[0])).toBeGreaterThan(5);
  expect(differences((await restore([drums])).channels[0], drums)).toEqual([]);
});
