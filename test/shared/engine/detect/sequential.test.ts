import fc from "fast-check";
import { expect, test } from "vitest";
import { sequentialSettings } from "../../../../shared/engine/detect/sequential-parameters.ts";
import {
  detectSequentially,
  mirroredAlarm,
  reversedShapes,
} from "../../../../shared/engine/detect/sequential.ts";
import { TemplateMatcher } from "../../../../shared/engine/detect/template-matcher.ts";
import { scratch, withKernels } from "../../../../shared/engine/kernels/kernels.ts";
import { resolveSettings } from "../../../../shared/engine/basics/settings.ts";
import { template } from "../../../../shared/engine/methods/template.ts";
import { EwlsModel } from "../../../../shared/engine/model/ewls.ts";
import { normalized } from "../../../../shared/engine/dsp/normalized.ts";
import { addClick, chord, hiss, joined } from "../../../support/grooves.ts";
import { autoregressive, filterOf, plainFollowAlarm, predict } from "../../../support/plain-ewls.ts";

const a = [1.5, -1.1, 0.5, -0.2, 0.1];
const shapes = [
  { id: "step", samples: [1, 0.8, 0.6, 0.4, 0.3, 0.2, 0.1] },
  { id: "ring", samples: [0.2, -1, 0.9, 0.3, -0.6, 0.1] },
];
const paper = sequentialSettings(resolveSettings(template), { sampleRate: 48000, quantum: 2 ** -15 }, true);
const spans = (alarms) => alarms.map(({ start, end }) => [start, end]);

function withClick(samples, at, waveform, amplitude) {
  const damaged = samples.slice();
  addClick(damaged, at, waveform, amplitude);
  return damaged;
}

test("the default settings are the paper's", () => {
  expect(paper).toMatchObject({ order: 20, threshold: 4.5, matchThreshold: 0.8 });
  expect(paper).toMatchObject({ frontExtension: 4, matchExtension: 1, matchShifts: 4 });
  expect(1 - 1 / paper.memory).toBeCloseTo(0.995, 4);
  expect(1 - 1 / paper.varianceMemory).toBeCloseTo(0.991, 4);
});

test("the kernel ends an alarm where a textbook Kalman filter does, with and without feedback", () => {
  const click = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 25, size: "max" });
  fc.assert(
    fc.property(
      click,
      fc.integer({ min: 1, max: 8 }),
      fc.boolean(),
      fc.nat(),
      (waveform, doubted, feedback, seed) => {
        const y = withClick(autoregressive(a, 150, 1, seed), 50, waveform, 1);
        const length = withKernels((kernels) => {
          const [samples, filter, state, covariance] = [y, filterOf(a), 100, 1000].map(
            (each) => scratch(Float64Array, each).byteOffset,
          );
          return kernels.followAlarm(
            samples + 8 * 50,
            80,
            doubted,
            filter,
            5,
            1,
            3,
            feedback,
            state,
            covariance,
          );
        });
        expect(length).toBe(
          plainFollowAlarm(y, 50, { a, count: 80, doubted, variance: 1, threshold: 3, feedback }),
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test("a match has the similarity of equations 11 and 12, in either polarity", () => {
  const y = withClick(autoregressive(a, 200, 1), 98, shapes[1].samples, -9);
  const match = withKernels((kernels) => {
    const model = new EwlsModel(kernels, { order: 5, memory: 100, akaike: false, noiseVariance: 0 });
    model.filter.set(filterOf(a));
    return new TemplateMatcher(kernels, model, shapes, 8).bestMatch(scratch(Float64Array, y), 99);
  });
  const errorsOf = (x, start) =>
    normalized(Array.from({ length: 11 }, (_, k) => (x[start + k] ?? 0) - predict(a, x, start + k)));
  const errors = errorsOf(y, 98);
  const g = errorsOf(shapes[1].samples, 0).reduce((sum, value, k) => sum + value * errors[k], 0);
  expect(match).toEqual({ template: "ring", start: 98, end: 104, similarity: expect.closeTo(-g, 10) });
});

test("an alarm is extended at its front, and a matched one by a sample either side of its template", () => {
  const y = withClick(chord(0.1), 3000, shapes[0].samples, 0.2);
  expect(detectSequentially(y, paper)).toMatchObject([{ start: 2996, trigger: 3000 }]);
  expect(detectSequentially(y, paper, shapes)).toMatchObject([
    { start: 2999, end: 3008, match: { template: "step" } },
  ]);
  expect(detectSequentially(y, paper, [shapes[1]])).toMatchObject([{ start: 2996, match: undefined }]);
});

test("reversed audio with reversed templates gives the same match", () => {
  const y = withClick(chord(0.1), 3000, shapes[1].samples, 0.2);
  const [alarm] = detectSequentially(y.toReversed(), paper, reversedShapes(shapes));
  expect(mirroredAlarm(alarm, y.length)).toMatchObject({ trigger: 3005, match: { start: 3000, end: 3006 } });
});

test.each([0, 3, 19, 21, 4795, 4799])("a click at sample %i of 4800 gets one alarm", (at) => {
  const alarms = detectSequentially(withClick(chord(0.1), at, [0.3], 1), paper);
  expect(alarms.map(({ trigger }) => trigger)).toEqual([at]);
});

test("a click is found, and nothing else, after digital silence, on an offset and on clipped peaks", () => {
  const silence = new Float64Array(3000);
  const clipped = silence.map((_, n) => Math.max(-0.7, Math.min(0.7, Math.sin(n / 17))));
  for (const music of [joined(silence, chord(0.1), silence), chord(0.2).map((value) => value + 0.5)]) {
    expect(spans(detectSequentially(withClick(music, 5000, [0.3], 1), paper))).toEqual([[4996, 5001]]);
  }
  expect(spans(detectSequentially(withClick(clipped, 2030, [0.9], 1), paper))).toEqual([[2026, 2031]]);
});

test("hiss that jumps by 40 dB raises no run of alarms", () => {
  expect(detectSequentially(joined(hiss(5000, 0.001), hiss(20000, 0.1)), paper).length).toBeLessThan(3);
});

test("any signal gives alarms that lie inside it and have a finite score", () => {
  const piece = fc.tuple(fc.nat(300), fc.constantFrom(0, 1e-9, 0.01, 1, 1e9), fc.constantFrom(0, 0.5));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), fc.boolean(), fc.boolean(), (pieces, feedback, akaike) => {
      const y = joined(
        ...pieces.map(([length, level, offset], i) => hiss(length, level, i).map((value) => value + offset)),
      );
      const alarms = detectSequentially(y, { ...paper, feedback, akaike }, shapes);
      return alarms.every(
        ({ start, end, score }) => start >= 0 && end > start && end <= y.length && Number.isFinite(score),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});
