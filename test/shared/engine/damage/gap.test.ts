import fc from "fast-check";
import { expect, test } from "vitest";
import { fitBurg } from "../../../../shared/engine/damage/gap/burg.ts";
import { fillMarkedGaps } from "../../../../shared/engine/damage/gap/fill.ts";
import { powerSpectrum } from "../../../../shared/engine/dsp/fft.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { arProcess, chord, differences, generate, personAlarm } from "../../../support/signals.ts";

const RATE = 8000;
const gapAt = (start, end, channel = 0) => ({ ...personAlarm(channel, start, end), kind: "gap" });

function filled(samples, gaps, start = 0) {
  const copy = samples.slice();
  for (const gap of gaps) copy.fill(0.9, gap.start, gap.end);
  fillMarkedGaps({ sampleRate: RATE, start, quantum: 2 ** -15, channels: [samples] }, [copy], gaps);
  return copy;
}

const energy = (samples) => samples.reduce((sum, sample) => sum + sample ** 2, 0);
const levelDb = (a, b, start, end) =>
  10 * Math.log10(energy(a.subarray(start, end)) / energy(b.subarray(start, end)));

test("the fast recursion gives the filter of Burg's own lattice", () => {
  const x = arProcess([1.2, -0.7], 300);
  let [forward, backward, filter] = [[...x], [...x], [1]];
  for (let order = 1; order <= 12; order++) {
    const [f, b] = [forward.slice(1), backward.slice(0, -1)];
    const k = (-2 * f.reduce((sum, value, t) => sum + value * b[t], 0)) / (energy(f) + energy(b));
    [forward, backward] = [f.map((value, t) => value + k * b[t]), b.map((value, t) => value + k * f[t])];
    filter = [...filter, 0].map((value, j, all) => value + k * all[order - j]);
  }
  expect([...fitBurg(x, 12).filter]).toEqual(filter.map((value) => expect.closeTo(value, 6)));
});

test.each([20, 90, 1000])("a steady chord is carried across %i ms to within 15 dB", (ms) => {
  const music = chord(3, { sampleRate: RATE });
  const [start, end] = [RATE, RATE + (ms * RATE) / 1000];
  const error = filled(music, [gapAt(start, end)]).map((sample, t) => sample - music[t]);
  expect(levelDb(error, music, start, end)).toBeLessThan(-15);
});

test.each([90, 1000])("noise, which nothing predicts, keeps its level and colour through %i ms", (ms) => {
  const noise = arProcess([0.6], 3 * RATE);
  const [start, length] = [RATE, (ms * RATE) / 1000];
  const result = filled(noise, [gapAt(start, start + length)]);
  for (let t = start; t < start + length; t += length / 2)
    expect(Math.abs(levelDb(result, noise, t, t + length / 2))).toBeLessThan(2.5);
  const [ours, true_] = [result, noise].map((x) => powerSpectrum(x.subarray(start, start + length), 8192));
  const sum = (powers, from) => powers.subarray(from, from + 1024).reduce((a, b) => a + b);
  for (let bin = 0; bin < 4096; bin += 1024)
    expect(Math.abs(10 * Math.log10(sum(ours, bin) / sum(true_, bin)))).toBeLessThan(3);
});

test("a filling meets its sides without a step, and passes from one's note to the other's", () => {
  const notes = generate(2 * RATE, (t) => 0.3 * Math.sin((t < RATE ? 0.1 : 0.17) * t));
  const result = filled(notes, [gapAt(RATE - 1200, RATE + 1200)]);
  const steps = result.subarray(1).map((sample, t) => Math.abs(sample - result[t]));
  expect(Math.max(...steps)).toBeLessThan(0.3 * 0.17 * 1.3);
  expect(Math.abs(levelDb(result, notes, RATE - 400, RATE + 400))).toBeLessThan(4);
});

test("any gaps, at the ends or crowded, are filled within the music's range and change nothing else", () => {
  const signals = [chord(0.25, { sampleRate: RATE }), new Float64Array(2000), generate(2000, () => 0.4)];
  const edge = fc.oneof(fc.nat(2000), fc.constantFrom(0, 1, 2, 1998, 1999, 2000));
  const property = fc.property(
    fc.nat(2),
    fc.uniqueArray(edge, { minLength: 2, maxLength: 6 }),
    (which, edges) => {
      edges.sort((a, b) => a - b);
      const gaps = edges.flatMap((end, i) => (i % 2 ? gapAt(edges[i - 1], end) : []));
      const result = filled(signals[which], gaps);
      expect(result.every((sample) => Math.abs(sample) < 0.8)).toBe(true);
      const isOutside = (t) => !gaps.some(({ start, end }) => start <= t && t < end);
      expect(differences(result, signals[which]).filter(isOutside)).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a gap across two segments is one filling, and the same on both walls of a mono disc", async () => {
  const noise = arProcess([0.6], 8 * RATE);
  const [start, end] = [4.6 * RATE, 5.5 * RATE];
  const { channels } = await restoreInMemory(
    { sampleRate: RATE, channels: [noise, noise] },
    { method: "lsar", alarms: [gapAt(start, end), gapAt(start, end, 1)] },
  );
  for (const samples of channels)
    expect(differences(samples, filled(noise, [gapAt(start, end)]))).toEqual([]);
});

test("a person's burst of 90 ms leaves no hole where it drowned the music, and does not fill a dip that is the music's", async () => {
  const [music, scuff] = [arProcess([0.6], RATE), arProcess([], RATE, { seed: 2, deviation: 0.2 })];
  const [start, end] = [4000, 4720];
  const scuffed = music.map((sample, t) => sample + (t >= start && t < end ? scuff[t] : 0));
  const repaired = async (samples, origin) => {
    const alarms = [{ ...gapAt(start, end), kind: "burst", origin }];
    return (await restoreInMemory({ sampleRate: RATE, channels: [samples] }, { method: "lsar", alarms }))
      .channels[0];
  };
  expect(levelDb(await repaired(scuffed, "method"), music, start, end)).toBeLessThan(-6);
  expect(Math.abs(levelDb(await repaired(scuffed, "person"), music, start, end))).toBeLessThan(4);
  const fading = chord(1, { sampleRate: RATE }).map(
    (sample, t) => sample * Math.min(1, 0.3 + Math.abs(t - 4360) / 600),
  );
  const [ours, bare] = [await repaired(fading, "person"), await repaired(fading, "method")];
  const change = ours.map((sample, t) => sample - bare[t]);
  expect(levelDb(change, fading, start, end)).toBeLessThan(-20);
});
