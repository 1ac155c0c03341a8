import fc from "fast-check";
import { expect, test } from "vitest";
import { differingSpans, measureDetection } from "../../../shared/evaluation/detection.ts";
import { errorReductionDb, measureDifference } from "../../../shared/evaluation/difference.ts";

const span = (start, end, channel = 0) => ({ channel, start, end });
const silence = () => new Float64Array(100);

test("the measures of a case worked by hand", () => {
  const input = [silence().fill(1, 10, 20).fill(3, 50, 55), silence()];
  const measures = measureDetection({
    reference: [silence(), silence()],
    input,
    truth: [span(10, 20), span(50, 55)],
    alarms: [span(50, 55, 1), span(18, 25), span(15, 22), span(55, 60)],
  });
  expect(measures.overlap).toBeCloseTo(5 / 15);
  expect(measures.coverage).toBeCloseTo(5 / 55);
  expect(measures.missedSamples).toBeCloseTo(10 / 15);
  expect(measures.falseSamples).toBeCloseTo(15 / 185);
  expect(measures.missedClicks).toBeCloseTo(1 / 2);
  expect(measures.falseAlarms).toBeCloseTo(2 / 3);
});

test("the shares of samples equal a count of one sample at a time", () => {
  const spans = fc.array(
    fc
      .tuple(fc.nat(90), fc.integer({ min: 1, max: 9 }))
      .map(([start, length]) => span(start, start + length)),
    { minLength: 1, maxLength: 8 },
  );
  const mask = (list) => list.reduce((flags, { start, end }) => flags.fill(1, start, end), silence());
  const property = fc.property(spans, spans, (truth, alarms) => {
    const [damaged, alarmed] = [mask(truth), mask(alarms)];
    const count = (isDamaged, isAlarmed) =>
      damaged.filter((d, n) => d === isDamaged && alarmed[n] === isAlarmed).length;
    const measures = measureDetection({ reference: [silence()], input: [damaged], truth, alarms });
    expect(measures.missedSamples).toBeCloseTo(count(1, 0) / (count(1, 0) + count(1, 1)), 12);
    expect(measures.falseSamples).toBeCloseTo(count(0, 1) / (count(0, 0) + count(0, 1)), 12);
    expect(measures.coverage).toBeCloseTo(1 - measures.missedSamples, 12);
  });
  fc.assert(property, { seed: 1 });
});

test("differing samples form one span across a chance agreement", () => {
  const other = silence().fill(1, 10, 12).fill(1, 14, 15).fill(1, 18, 19).fill(1, 99);
  expect(differingSpans([silence(), silence()], [silence(), other])).toEqual([
    span(10, 15, 1),
    span(18, 19, 1),
    span(99, 100, 1),
  ]);
});

test("an error cut to a tenth of its height is 20 dB lower", () => {
  const music = [silence().fill(1)];
  const withError = (height) =>
    measureDifference(music, [
      silence()
        .fill(1)
        .fill(1 + height, 0, 1),
    ]);
  expect(withError(1).snrDb).toBeCloseTo(20);
  expect(withError(1).differingShare).toBe(0.01);
  expect(errorReductionDb(withError(1), withError(0.1))).toBeCloseTo(20);
  expect(errorReductionDb(withError(0), withError(0))).toBe(0);
  expect(withError(0).snrDb).toBe(Infinity);
});
