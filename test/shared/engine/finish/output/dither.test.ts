import { expect, test } from "vitest";
import { powerSpectrum } from "../../../../../shared/engine/dsp/fft.ts";
import { dither } from "../../../../../shared/engine/finish/output/dither.ts";
import { throughSox } from "../../../../support/signal-errors.ts";
import { differences, generate } from "../../../../support/signals.ts";

const LENGTH = 1 << 17;
const SCALE = 2 ** 15;
/** Five standard errors of a mean of values whose deviation is 1. */
const CHANCE = 5 / Math.sqrt(LENGTH);
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** In steps of 16 bits, both in and out. */
function dithered(steps, { position = 0, channel = 0 } = {}) {
  const samples = steps.map((value) => value / SCALE);
  dither(samples, position, channel, 16);
  return samples.map((value) => value * SCALE);
}

const constant = (level) => new Float64Array(LENGTH).fill(level);

test.each([0, 0.1, 0.25, 0.5, 0.8])(
  "at %d of a step the density is triangular, so the error has mean 0 and variance 1/4",
  (level) => {
    const output = dithered(constant(level));
    const below = (x) => (Math.abs(x) >= 1 ? Number(x > 0) : 0.5 + x - (x * Math.abs(x)) / 2);
    for (const step of [-2, -1, 0, 1, 2, 3]) {
      const wanted = below(step + 0.5 - level) - below(step - 0.5 - level);
      const share = output.filter((value) => value === step).length / LENGTH;
      expect(Math.abs(share - wanted)).toBeLessThanOrEqual(CHANCE * Math.sqrt(wanted));
    }
    expect(Math.abs(meanOf(output) - level)).toBeLessThan(CHANCE / 2);
    expect(Math.abs(meanOf(output.map((value) => (value - level) ** 2)) - 0.25)).toBeLessThan(CHANCE / 2);
  },
);

test("a sine of one step gains no harmonics, only white noise at the level of SoX's", () => {
  const sine = generate(LENGTH, (t) => Math.sin((2 * Math.PI * t) / 64));
  const error = dithered(sine).map((value, t) => value - sine[t]);
  const powers = powerSpectrum(error).map((power) => power / (LENGTH / 4));
  // The largest of 65,536 exponential variables passes 20 once in 7,000 draws. Plain rounding gives thousands.
  expect(powers.reduce((most, power) => Math.max(most, power))).toBeLessThan(20);
  for (let band = 0; band < 8; band++)
    expect(meanOf(powers.subarray(8192 * band, 8192 * (band + 1)))).toBeCloseTo(1, 1);
  const sox = throughSox(
    sine.map((value) => value / SCALE),
    48_000,
    "dither -p 16",
  );
  expect(meanOf(sox.map((value, t) => (value * SCALE - sine[t]) ** 2))).toBeCloseTo(
    meanOf(error.map((value) => value ** 2)),
    1.7,
  );
});

test("channels are uncorrelated at nearby lags, and so are places 2³² apart", () => {
  const first = dithered(constant(0));
  for (const other of [{ channel: 1 }, { channel: 2 }, { position: 2 ** 32 }].map((place) =>
    dithered(constant(0), place),
  ))
    for (const lag of [-2, -1, 0, 1, 2])
      expect(Math.abs(4 * meanOf(first.map((value, t) => value * (other[t + lag] ?? 0))))).toBeLessThan(
        CHANCE,
      );
});

test.each([0, 2 ** 31 - 5000, 2 ** 32 - 5000])(
  "from frame %i, any cutting gives the same bits",
  (position) => {
    const steps = generate(10_000, (t) => 3 * Math.sin(t / 50));
    const cuts = [0, 1, 3, 3, 4999, 5002, 10_000];
    const pieces = cuts
      .slice(1)
      .map((end, i) => dithered(steps.subarray(cuts[i], end), { position: position + cuts[i] }));
    expect(
      differences(Float64Array.from(pieces.flatMap((piece) => [...piece])), dithered(steps, { position })),
    ).toEqual([]);
  },
);

test.each([8, 16, 24, 32])("%i bits are on their grid, and full scale does not wrap", (bits) => {
  const scale = 2 ** (bits - 1);
  const samples = generate(1000, (t) => 1.1 * Math.sin(t / 20));
  dither(samples, 0, 0, bits);
  expect(samples.every((value) => Number.isInteger(value * scale))).toBe(true);
  expect([Math.min(...samples), Math.max(...samples)]).toEqual([-1, 1 - 1 / scale]);
});
