import fc from "fast-check";
import { expect, test } from "vitest";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { EwlsModel } from "../../../../shared/engine/model/ewls.ts";
import { autoregressive, coefficientsOf, predict, recursiveEwls } from "../../../support/plain-ewls.ts";

const TRUE_MODEL = [1.2, -0.9, 0.3];
const process = autoregressive(TRUE_MODEL, 20000, 0.01);

function withModel(settings, work) {
  const defaults = { order: 20, memory: 200, akaike: false, noiseVariance: 2 ** -46 / 12 };
  return withKernels((kernels) => work(new EwlsModel(kernels, { ...defaults, ...settings })));
}

test("the estimate is that of the paper's recursion, however the runs are cut or paused", () => {
  const run = fc.tuple(fc.integer({ min: 1, max: 300 }), fc.nat(30));
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 13 }), fc.array(run, { maxLength: 4 }), (order, runs) => {
      withModel({ order, memory: 60 }, (model) => {
        const samples = scratch(Float64Array, process);
        const times = [];
        let t = order;
        for (const [length, pause] of [[400, 5], ...runs]) {
          model.learn(samples, t, t + length);
          for (let k = 0; k < length; k++) times.push(t + k);
          t += length + pause;
        }
        model.solve();
        const expected = recursiveEwls(process, times, order, 1 - 1 / 60);
        coefficientsOf(model.filter).forEach((value, j) => expect(value).toBeCloseTo(expected[j], 5));

        const errors = scratch(Float64Array, 11);
        model.whiten(errors, samples, t, t + 11);
        errors.forEach((error, k) =>
          expect(error).toBeCloseTo(process[t + k] - predict(expected, process, t + k), 6),
        );
      });
    }),
    { seed: 1, numRuns: 12 },
  );
});

test("Akaike's criterion finds a process's order and coefficients", () => {
  withModel({ akaike: true, memory: 4000 }, (model) => {
    model.learn(scratch(Float64Array, process), 20, process.length);
    expect(model.solve()).toBe(3);
    coefficientsOf(model.filter).forEach((value, j) => expect(value).toBeCloseTo(TRUE_MODEL[j] ?? 0, 1));
  });
});

test("an hour of silence, offset, pure tone and music leaves no trace in the estimate", () => {
  const second = (sample) => new Float64Array(48000).map((_, n) => sample(n));
  const sounds = [() => 0, () => 0.5, (n) => Math.sin(n / 9), (n) => 50 * process[n % 20000]].map(second);
  const estimateAfter = (seconds) =>
    withModel({ order: 7 }, (model) => {
      const inKernels = sounds.map((sound) => scratch(Float64Array, sound));
      for (let i = 0; i < seconds; i++) {
        model.learn(inKernels[Math.floor(i / 300) % 4], 7, 48000);
        model.solve();
        if (!model.filter.every((value) => Math.abs(value) < 10)) throw new Error(`unstable after ${i} s`);
      }
      model.learn(scratch(Float64Array, process), 7, process.length);
      model.solve();
      return [...model.filter];
    });
  const fresh = estimateAfter(0);
  estimateAfter(3600).forEach((value, p) => expect(value).toBeCloseTo(fresh[p], 9));
}, 60_000);
