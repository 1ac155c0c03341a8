import { expect, test } from "vitest";
import { roundSamples } from "../../../shared/engine/basics/samples.ts";

const rounded = (values, format) => {
  const out = new Float64Array(values.length);
  return roundSamples(Float64Array.of(NaN, ...values), 1, format, out) ? [...out] : undefined;
};

test("repairs are rounded to the valid bits, kept within full scale, and never -0", () => {
  const step = 2 ** -19;
  const format = { kind: "int", bits: 24, validBits: 20 };
  expect(rounded([1.4 * step, 1.6 * step, -0.4 * step, 3, -3], format)).toEqual([
    step,
    2 * step,
    0,
    1 - step,
    -1,
  ]);
});

test("floats keep their range, at their own precision", () => {
  expect(rounded([3.1], { kind: "float", bits: 32, validBits: 32 })).toEqual([Math.fround(3.1)]);
  expect(rounded([3.1], { kind: "float", bits: 64, validBits: 64 })).toEqual([3.1]);
});

test.each([NaN, Infinity])("%d is refused, not clamped", (value) => {
  expect(rounded([0, value], { kind: "int", bits: 16, validBits: 16 })).toBeUndefined();
});
