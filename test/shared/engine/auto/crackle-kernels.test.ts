/** The crackle network's kernels against plain arithmetic, and what a pass must do whatever its weights. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { crackleTools, FEWEST_HOPS, runPass } from "../../../../shared/engine/damage/crackle/pass.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { HOP, ONE } from "../../../../shared/engine/kernels/crackle-sizes.ts";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { generate } from "../../../support/signals.ts";

const BLOCK = 16;
const [LOWEST, HIGHEST] = [-32768, 32767];
const within = (value) => Math.max(LOWEST, Math.min(HIGHEST, value));

/** The largest difference, in steps, between the kernel's layer and the plain one. */
function layerError({ rows, inputs, outputs, taps, step, least, unit }, weightOf, valueOf) {
  return withKernels((kernels) => {
    const terms = taps * inputs;
    const weights = scratch(Int16Array, generate((terms + 1) * outputs, weightOf));
    const x = scratch(Int16Array, generate((rows + (taps - 1) * step) * inputs, valueOf));
    const out = scratch(Int16Array, generate(rows * outputs, valueOf));
    const expected = Array.from(out, (base, i) => {
      const [row, output] = [Math.floor(i / outputs), i % outputs];
      const bias = (output - (output % BLOCK)) * (terms + 1) + (output % BLOCK);
      let sum = ONE * weights[bias];
      for (let k = 0; k < terms; k++)
        sum +=
          weights[bias + BLOCK * (k + 1)] * x[(row + step * Math.floor(k / inputs)) * inputs + (k % inputs)];
      return within(base + Math.max(least, within(unit * sum)));
    });
    const packed = scratch(Int16Array, (terms + 2) * outputs).byteOffset;
    const shift = kernels.packLayer(packed, weights.byteOffset, unit, terms, outputs);
    const to = out.byteOffset;
    kernels.denseLayer(to, to, least, x.byteOffset, rows, inputs, outputs, taps, step, packed, shift);
    return Math.max(...expected.map((value, i) => Math.abs(value - out[i])));
  });
}

const layers = fc.record({
  rows: fc.integer({ min: 1, max: 5 }),
  inputs: fc.constantFrom(4, 12, 48),
  outputs: fc.constantFrom(16, 48),
  taps: fc.constantFrom(1, 3),
  step: fc.integer({ min: 1, max: 4 }),
  least: fc.constantFrom(0, LOWEST),
  unit: fc.constant(2e-5),
});

test("a layer in integers is within three steps of the plain sum", () => {
  const { normal } = seededRandom(1);
  const property = fc.property(layers, (layer) => {
    expect(
      layerError(
        layer,
        () => 5000 * normal(),
        () => (ONE / 2) * normal(),
      ),
    ).toBeLessThan(3);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("the largest weights and inputs saturate a layer, and never wrap round", () => {
  const signs = fc.constantFrom(LOWEST, HIGHEST);
  const property = fc.property(layers, signs, signs, (layer, weight, value) => {
    expect(
      layerError(
        layer,
        () => weight,
        () => value,
      ),
    ).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

/** Hiss with a scratch in every other hop. */
function scratched(hops, seed) {
  const { normal } = seededRandom(seed);
  return generate(hops * HOP, (t) => normal() * (t % (2 * HOP) > 2 * HOP - 20 ? 0.2 : 0.002));
}

function findingsOf(channels, litter = 0) {
  withKernels(() => scratch(Float32Array, 1 << 21).fill(litter));
  return withKernels((kernels) => {
    const stretches = channels.map((samples) => ({
      left: scratch(Float32Array, samples),
      taken: scratch(Float32Array, samples.length),
    }));
    return runPass(crackleTools(kernels), stretches, 0).map((finding) =>
      Object.values(finding).map((values) => values.slice()),
    );
  });
}

const asBytes = (findings) => Buffer.concat(findings.flat().map(({ buffer }) => new Uint8Array(buffer)));

test.each([0, 1, 2, 3])("a pass of %i more hops than the fewest owes nothing to what memory held", (more) => {
  const pair = [1, 2].map((seed) => scratched(FEWEST_HOPS + more, seed));
  for (const channels of [pair, pair.slice(1)]) {
    const findings = findingsOf(channels);
    expect(findings.flat().every((values) => values.every(Number.isFinite) && values.some(Boolean))).toBe(
      true,
    );
    expect(asBytes(findingsOf(channels, NaN)).equals(asBytes(findings))).toBe(true);
  }
});

test("a pass treats the two walls alike", () => {
  const pair = [1, 2].map((seed) => scratched(14, seed));
  expect(asBytes(findingsOf(pair.toReversed()).toReversed()).equals(asBytes(findingsOf(pair)))).toBe(true);
});
