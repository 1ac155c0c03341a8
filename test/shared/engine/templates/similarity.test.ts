import fc from "fast-check";
import { expect, test } from "vitest";
import { averagePulse, centreOf, makeTemplate } from "../../../../shared/engine/templates/make-template.ts";
import { bestShift, similarityMatrix, similarityOf } from "../../../../shared/engine/templates/similarity.ts";

const clicksOf = (...pulses) =>
  pulses.map((samples, i) => ({ id: 100 + i, samples, start: 0, end: samples.length }));

/** Equations 3, 4 and 6, as printed. */
function pearsonOverShifts(...pulses) {
  const [x, y] = pulses.map((pulse) => {
    const mean = pulse.reduce((sum, value) => sum + value) / pulse.length;
    const centred = pulse.map((value) => value - mean);
    return centred.map((value) => value / (Math.hypot(...centred) || 1));
  });
  const shifts = Array.from({ length: x.length + y.length - 1 }, (_, i) => i + 1 - x.length);
  return Math.max(
    ...shifts.map((shift) => x.reduce((sum, value, k) => sum + value * (y[k + shift] ?? 0), 0)),
  );
}

test("the kernel gives Pearson's correlation at the best shift", () => {
  const pulse = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 1, maxLength: 70, size: "max" });
  fc.assert(
    fc.property(pulse, pulse, pulse, (...pulses) => {
      const matrix = similarityMatrix(clicksOf(...pulses), 48000);
      for (const [i, j] of [
        [0, 1],
        [2, 0],
        [1, 2],
      ]) {
        expect(similarityOf(matrix, i, j)).toBeCloseTo(pearsonOverShifts(pulses[i], pulses[j]), 5);
      }
    }),
    { seed: 1 },
  );
});

test("the best shift lines a delayed copy up", () => {
  expect(bestShift([1, -2, 1], [0, 0, 3, -6, 3, 0])).toBe(2);
});

test("the centre is the member most like the others", () => {
  const matrix = similarityMatrix(clicksOf([1, 4, -4, -1], [2, 4, -4, -2], [3, 4, -4, -3]), 48000);
  expect(centreOf([0, 1, 2], matrix)).toBe(1);
});

test("averaging aligns, gives loud and soft pulses one weight, and trims below 5 %", () => {
  const soft = [3, 4, -4, -3];
  expect(averagePulse(soft, [soft, [0, 1, 400, 300, -300, -400, -1]])).toEqual([1, 1, -1, -1]);
});

test("a template names its clicks by id, and one of three samples is dropped", () => {
  const clicks = clicksOf([1, 2, -2, -1], [2, 4, -4, -2], [1, -2, 1]);
  const matrix = similarityMatrix(clicks, 48000);
  expect(makeTemplate(clicks, [0, 1], matrix)).toEqual({ samples: [0.5, 1, -1, -0.5], members: [100, 101] });
  expect(makeTemplate(clicks, [2], matrix)).toBeUndefined();
});
