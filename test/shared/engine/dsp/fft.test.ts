import fc from "fast-check";
import { expect, test } from "vitest";
import { fftSizeFor, planFft, powerSpectrum } from "../../../../shared/engine/dsp/fft.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { directDft } from "../../../support/direct-dft.ts";

const largestDifference = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

test.each([2, 4, 8, 16, 32, 512, 1024])("the FFT of %i samples equals the direct sum", (size) => {
  const samples = Float64Array.from({ length: size }, seededRandom(size).normal);
  withKernels((kernels) => {
    const plan = planFft(kernels, size);
    plan.samples.set(samples);
    plan.forward();
    expect(largestDifference(plan.spectrum, directDft(samples).flat())).toBeLessThan(1e-10);
  });
});

test("the inverse undoes the transform", () => {
  const property = fc.property(fc.integer({ min: 1, max: 14 }), fc.nat(), (bits, seed) => {
    const samples = Float64Array.from({ length: 2 ** bits }, seededRandom(seed).normal);
    return withKernels((kernels) => {
      const plan = planFft(kernels, samples.length);
      plan.samples.set(samples);
      plan.forward();
      plan.inverse();
      return largestDifference(plan.samples, samples) < 1e-13;
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("a power spectrum pads to the next power of two", () => {
  expect([0, 2, 3, 1024, 1025].map(fftSizeFor)).toEqual([2, 2, 4, 1024, 2048]);
  expect([...powerSpectrum([1, 1, 1])]).toEqual([9, 1, 1]);
});

test("other sizes are refused", () => {
  expect(() => powerSpectrum([1], 12)).toThrow("power of two, not 12");
});
