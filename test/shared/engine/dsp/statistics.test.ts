import fc from "fast-check";
import { expect, test } from "vitest";
import { quantile, robustDeviation } from "../../../../shared/engine/dsp/statistics.ts";
import { hiss } from "../../../support/grooves.ts";

test("a quantile is the value that sorting puts there", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, size: "medium" }),
      fc.nat(99),
      (values, percent) => {
        const rank = Math.floor((percent / 100) * values.length);
        expect(quantile(values, percent / 100)).toBe(values.toSorted((a, b) => a - b)[rank]);
      },
    ),
    { seed: 1 },
  );
});

test("the robust deviation ignores clicks", () => {
  expect(robustDeviation(hiss(20000, 1).map((value, n) => (n % 100 ? value : 1000)))).toBeCloseTo(1, 1);
});
