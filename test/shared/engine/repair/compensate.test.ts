import { expect, test } from "vitest";
import { compensateAlarms, estimateClick } from "../../../../shared/engine/repair/compensate.ts";
import { addClick, hiss } from "../../../support/grooves.ts";
import { predict } from "../../../support/plain-ewls.ts";

const samples = [0.3, 1, -0.5, -0.8, 0.4, 0.2];

test("undoing the whitening gives back a click that is a scaled template", () => {
  const a = [1.2, -0.5];
  const click = samples.map((value) => -3 * value);
  const errors = new Float64Array(8).map((_, k) => (click[k] ?? 0) - predict(a, click, k));
  estimateClick(samples, errors, Float64Array.of(1, -1.2, 0.5)).forEach((value, k) =>
    expect(value).toBeCloseTo(click[k], 12),
  );
});

test("compensation keeps the noise under a click, and an alarm without its detail is interpolated", () => {
  const clean = hiss(4000, 0.01);
  const damaged = clean.slice();
  addClick(damaged, 2000, samples, 0.5);
  const block = { sampleRate: 48000, start: 0, quantum: 2 ** -15, channels: [damaged] };
  const repair = (detail) => {
    const alarm = { channel: 0, start: 1999, end: 2007, template: "t1", detail };
    return compensateAlarms(block, [alarm], [{ id: "t1", samples }], { order: 20, repairOrder: 32 })[0];
  };
  const error = (repaired) => Math.hypot(...repaired.map((value, t) => value - clean[t]).slice(1990, 2020));
  expect(error(repair([1]))).toBeLessThan(0.6 * error(repair(undefined)));
  expect(error(repair(undefined))).toBeLessThan(0.05);
  expect(repair([5])).toEqual(repair(undefined));
});
