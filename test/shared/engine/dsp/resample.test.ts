import fc from "fast-check";
import { expect, test } from "vitest";
import { resample } from "../../../../shared/engine/dsp/resample.ts";

const tone = (hertz, rate, length, start = 0) =>
  Float64Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * hertz * (start + n)) / rate));

function worstInMiddle(actual, expected) {
  let worst = 0;
  for (let n = actual.length >> 2; n < 0.75 * actual.length; n++) {
    worst = Math.max(worst, Math.abs(actual[n] - expected[n]));
  }
  return worst;
}

test("a tone in the pass band keeps its level and phase to 85 dB, at any ratio", () => {
  const rate = fc.oneof(fc.constantFrom(44100, 48000, 96000), fc.double({ min: 2e4, max: 2e5, noNaN: true }));
  fc.assert(
    fc.property(rate, rate, fc.integer({ min: 1, max: 89 }), (from, to, percent) => {
      const hertz = (Math.min(from, to) * percent) / 200;
      const output = resample(tone(hertz, from, 2000), from, to);
      expect(output.length).toBe(Math.ceil((2000 * to) / from));
      expect(worstInMiddle(output, tone(hertz, to, output.length))).toBeLessThan(10 ** (-85 / 20));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("a tone above the new Nyquist frequency is 90 dB down", () => {
  const output = resample(tone(24300, 96000, 4000), 96000, 44100);
  expect(worstInMiddle(output, new Float64Array(output.length))).toBeLessThan(10 ** (-90 / 20));
});

test("a fractional start shifts the signal", () => {
  const output = resample(tone(5000, 48000, 400), 48000, 48000, { start: 0.3 });
  expect(worstInMiddle(output, tone(5000, 48000, 400, 0.3))).toBeLessThan(1e-4);
});

test("equal rates copy exactly, with zeros beyond the ends", () => {
  expect([...resample([0.1, 0.2], 48000, 48000, { start: -1, length: 4 })]).toEqual([0, 0.1, 0.2, 0]);
});

test("nothing resamples to nothing, and a rate of zero is refused", () => {
  expect(resample([], 44100, 48000)).toHaveLength(0);
  expect(() => resample([1], 0, 48000)).toThrow("0 Hz");
});
