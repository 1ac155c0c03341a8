import fc from "fast-check";
import { expect, test } from "vitest";
import { gapsOf } from "../../../../shared/engine/basics/gaps.ts";
import { joinSpans } from "../../../../shared/engine/basics/spans.ts";

const alarm = fc
  .tuple(
    fc.nat(200),
    fc.integer({ min: 1, max: 30 }),
    fc.constantFrom(undefined, "thump", "crackle", "crackle"),
  )
  .map(([start, length, kind]) => ({ start, end: start + length, kind }));

test("gaps cover the alarms once, and only alarms other than crackle make a long one", () => {
  const property = fc.property(fc.array(alarm, { maxLength: 30, size: "max" }), (alarms) => {
    alarms.sort((a, b) => a.start - b.start);
    const gaps = gapsOf(alarms);
    expect(joinSpans(gaps)).toEqual(joinSpans(alarms));
    expect(joinSpans(gaps, -1)).toEqual(gaps);
    const isCrackle = ({ kind }) => kind === "crackle";
    const isPiece = (gap) =>
      !alarms.some((each) => !isCrackle(each) && each.start < gap.end && gap.start < each.end);
    expect(gaps.filter((gap) => !isPiece(gap))).toEqual(joinSpans(alarms.filter((each) => !isCrackle(each))));
    for (const { start, end } of gaps.filter(isPiece))
      expect(alarms.some((each) => each.start <= start && end <= each.end)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
