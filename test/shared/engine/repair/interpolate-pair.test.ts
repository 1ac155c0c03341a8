import fc from "fast-check";
import { expect, test } from "vitest";
import { pairFiller } from "../../../../shared/engine/repair/interpolate-pair.ts";
import {
  channelsOf,
  covarianceOf,
  filtersOf,
  largestDifference,
  MODEL,
  plainVectorKalman,
  vectorProcess,
} from "../../../support/plain-vector.ts";

test("least squares fills any pattern of gaps as the paper's Kalman smoother does", () => {
  const [start, means] = [40, [3, -2]];
  const frames = vectorProcess(MODEL, 80);
  const fill = pairFiller({
    filters: filtersOf(MODEL.matrices),
    covariance: covarianceOf(MODEL.noise),
    means,
  });
  fc.assert(
    fc.property(fc.array(fc.nat(3), { minLength: 1, maxLength: 16, size: "max" }), (marks) => {
      const gaps = marks.flatMap((mark, k) =>
        [0, 1]
          .filter((j) => (mark >> j) & 1)
          .map((channel) => ({ channel, start: start + k, end: start + k + 1 })),
      );
      const pair = channelsOf(frames).map((samples, j) => samples.map((value) => value + means[j]));
      for (const gap of gaps) pair[gap.channel][gap.start] += 50;
      fill(pair, gaps);
      const { smoothed } = plainVectorKalman(MODEL, frames, start, marks.length + 3, marks, Infinity);
      channelsOf(smoothed).forEach((expected, j) => {
        const filled = pair[j].subarray(start).map((value) => value - means[j]);
        expect(largestDifference(expected, filled)).toBeLessThan(1e-9);
      });
    }),
    { seed: 1, numRuns: 30 },
  );
});
