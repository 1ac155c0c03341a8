import { expect, test } from "vitest";
import { refineGaps } from "../../../../shared/engine/repair/blend.ts";
import { differences, generate } from "../../../support/signals.ts";

/** On a ramp, each of these models fills with the centre of its window, and takes that as its variance too. */
function refined(bidirectional, origin = 0) {
  const ramp = generate(2000, (t) => t + origin);
  const fit = ([samples]) => {
    const centre = samples[200];
    return {
      variances: [centre],
      fill: ([filled], gaps) => gaps.forEach(({ start, end }) => filled.fill(centre, start, end)),
    };
  };
  const gaps = [{ channel: 0, start: 520 - origin, end: 522 - origin }];
  const [output] = refineGaps([ramp], gaps, origin, { order: 8, window: 400, bidirectional, fit });
  return differences(ramp, output).map((t) => output[t]);
}

test.each([0, 37])("the two fills are weighted by their inverse variances, in a block from %i", (origin) => {
  const blend = (500 / 500 + 600 / 600) / (1 / 500 + 1 / 600);
  expect(refined(true, origin)).toEqual([expect.closeTo(blend, 9), expect.closeTo(blend, 9)]);
});

test("in one direction, one model is centred on the gap's cell", () => {
  expect(refined(false)).toEqual([550, 550]);
});
