import { describe, expect, test } from "vitest";
import { compareAudio } from "../../../shared/evaluation/compare.ts";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { generateClicks } from "../../../shared/evaluation/click-generator.ts";
import { peaq, PeaqMeter } from "../../../shared/evaluation/peaq/peaq.ts";
import { peaqDeviations, peaqReferenceRows } from "../../bench/support/peaq-reference.ts";
import { chord, hiss, joined } from "../../support/grooves.ts";
import { hasReference } from "../../support/reference.ts";

/** PEAQ needs sound above 8 kHz and quiet above 21.6 kHz. */
const musicFor = (seconds) => resample(chord(seconds, { sampleRate: 32000, noise: 0.002 }), 32000, 48000);
const music = musicFor(2);

function withClicks(samples, gain) {
  const { disturbance } = generateClicks(samples.length, 48000, 1);
  return samples.map((sample, n) => sample + gain * disturbance[n]);
}

describe.skipIf(!hasReference)("against GstPEAQ", () => {
  test("every variable and the grade agree to the digits that it prints", async () => {
    const rows = peaqReferenceRows().filter((_, i) => i % 7 === 0);
    expect(rows.some((row) => row.test.includes("stereo"))).toBe(true);
    for (const row of rows) {
      for (const [name, deviation] of Object.entries((await peaqDeviations(row)).deviations)) {
        expect(deviation, `${name} of ${row.test}`).toBeLessThan(name === "ODG" ? 6e-4 : 1e-5);
      }
    }
  });
});

test("equal signals are graded imperceptible, and louder clicks worse", () => {
  const grades = [0, 0.1, 0.3, 1].map((gain) => peaq([music], [withClicks(music, gain)]).grade);
  expect(grades[0]).toBeGreaterThan(0.1);
  expect(grades[3]).toBeLessThan(-2);
  expect(grades).toEqual(grades.toSorted((a, b) => b - a));
});

test("the size of the pieces does not matter", () => {
  const damaged = withClicks(music, 1);
  const meter = new PeaqMeter(1);
  for (let at = 0; at < music.length; at += 777)
    meter.add([music.subarray(at, at + 777)], [damaged.subarray(at, at + 777)]);
  expect(meter.finish()).toEqual(peaq([music], [damaged]));
});

test("silence after the music does not dilute the grade", () => {
  const gradeWith = (length) =>
    peaq([joined(music, new Float64Array(length))], [joined(withClicks(music, 1), new Float64Array(length))])
      .grade;
  expect(gradeWith(96000)).toBe(gradeWith(4096));
});

test("a dead channel or a dropout still has a grade", () => {
  const silence = new Float64Array(music.length);
  expect(peaq([music, silence], [withClicks(music, 1), silence]).grade).not.toBeNaN();
  expect(peaq([music], [music.slice().fill(0, 48000, 58000)]).grade).toBeLessThan(-1);
});

test.each([
  ["the reference is silent", new Float64Array(48000)],
  ["it needs 0.6 s", music.subarray(0, 20000)],
  ["above 8 kHz", hiss(48000, 0.1)],
])("an undefined grade is an error: %s", (reason, samples) => {
  expect(() => peaq([samples], [samples])).toThrow(reason);
});

test.each([44100, 96000])(
  "a comparison at %d Hz, read in pieces, grades as the whole does at 48 kHz",
  async (sampleRate) => {
    const clean = resample(musicFor(sampleRate > 48000 ? 6 : 12), 48000, sampleRate);
    const signals = [clean, withClicks(clean, 1)];
    const [reference, damaged] = signals.map((samples) => memorySource({ sampleRate, channels: [samples] }));
    const comparison = await compareAudio(reference, damaged);
    const whole = peaq(...signals.map((samples) => [resample(samples, sampleRate, 48000)]));
    expect(comparison.peaq.grade).toBeCloseTo(whole.grade, 4);
    expect(comparison.warnings).toEqual([]);
  },
);

test("a comparison warns that an untouched channel flatters the grade", async () => {
  const source = (...channels) => memorySource({ sampleRate: 48000, channels });
  const { warnings } = await compareAudio(source(music, music), source(withClicks(music, 5), music));
  expect(warnings).toEqual([expect.stringContaining("grade is too kind")]);
});
