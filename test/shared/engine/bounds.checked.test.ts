/** The checked build refuses what it is there to find. */
import { expect, test } from "vitest";
import { withAudioKernels } from "../../../main/audio/kernels/kernels.ts";
import { scratch, withKernels } from "../../../shared/engine/kernels/kernels.ts";
import { refusals } from "../../support/checked-kernels/shadow.ts";

const ones = (length) => scratch(Float64Array, new Float64Array(length).fill(1)).byteOffset;

function expectRefusal(message, work, within = withKernels) {
  expect(() => within(work)).toThrow(message);
  expect(refusals.splice(0)).toHaveLength(1);
}

test("lets a kernel use all of an array, and whole vectors of the zeros after it", () => {
  withKernels(({ dot }) => {
    expect(dot(ones(5), ones(5), 5)).toBe(5);
    expect(dot(ones(4), ones(4), 12)).toBe(4);
  });
});

test("refuses a read of one value too many", () => {
  expectRefusal("reads 8 bytes to 8 bytes past the end", ({ dot }) => dot(ones(4), ones(5), 5));
});

test("refuses a write beyond the zeros, before it reaches the next array", () => {
  expectRefusal("writes 16 bytes to 80 bytes past the end", ({ multiply }) =>
    multiply(ones(8), ones(18), ones(18), 18),
  );
});

test("refuses a read before an array, and at address 0", () => {
  expectRefusal("from 8 bytes before", ({ dot }) => dot(ones(4), ones(4) - 8, 4));
  expectRefusal("reads 16 bytes", ({ dot }) => dot(0, ones(4), 4));
});

test("refuses a read of freed scratch, also once other arrays have been made", () => {
  const stale = withKernels(() => ones(4));
  expectRefusal("reads 16 bytes in freed scratch", ({ dot }) => dot(stale, ones(4), 4));
});

test("refuses a record that a kernel made, once it is freed", () => {
  const stale = withKernels(({ makePriors }) => makePriors());
  expectRefusal("freed scratch", ({ addShapeFamily }) => addShapeFamily(stale, ones(96), 1, ones(96)));
});

test("refuses an overrun of a kernel's fixed buffer", () => {
  expectRefusal("writes 16 bytes to 16 bytes past the end", ({ perceptron }) =>
    perceptron(ones(2), ones(600), scratch(Int32Array, [1, 516]).byteOffset, 1),
  );
});

test("refuses a copy from beyond an array", () => {
  expectRefusal("reads 16 bytes to 8 bytes past the end", ({ shapeLagProducts }) =>
    shapeLagProducts(ones(96), ones(95), 1),
  );
});

test("checks the audio formats' kernels too", () => {
  expectRefusal(
    "writes 8 bytes to 8 bytes past the end",
    ({ readIntegers }) => readIntegers(ones(2), 3, scratch(Int32Array, 3).byteOffset, 4, 4),
    withAudioKernels,
  );
});
