import fc from "fast-check";
import { expect, test } from "vitest";
import {
  detectBothWays,
  fuseAlarms,
  mirrored,
  mirroredSpan,
} from "../../../../shared/engine/detect/bidirectional.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import { chord, improvementDb, withClicks } from "../../../support/signals.ts";

const LENGTH = 1000;
const settings = { order: 10, extension: 2, longestUnconfirmed: 48 };
const forward = ([start, end]) => ({ start, end, trigger: start, score: 5 });
const backward = ([start, end]) => ({ start, end, trigger: end - 1, score: 7 });
const spans = (alarms) => alarms.map(({ start, end }) => [start, end]);

// prettier-ignore
test.each([
  ["overlapping alarms run from front edge to front edge", [[100, 130]], [[80, 110]], [[98, 112]]],
  ["disjoint alarms are spanned", [[100, 103]], [[110, 114]], [[98, 116]]],
  ["disjoint alarms in the wrong order are spanned", [[110, 114]], [[100, 103]], [[100, 114]]],
  ["a forward alarm alone keeps its trigger", [[100, 140]], [], [[98, 103]]],
  ["a backward alarm alone keeps its trigger", [], [[100, 140]], [[137, 142]]],
  ["several run from the first forward start to the last backward end", [[100, 105], [112, 130]], [[90, 104], [108, 120]], [[98, 122]]],
  ["alarms an order apart are two clicks", [[100, 103]], [[113, 116]], [[98, 103], [113, 118]]],
  ["alarms stay inside the signal", [[0, 4]], [[995, 1000]], [[0, 3], [997, 1000]]],
])("%s", (_, ahead, behind, fused) => {
  expect(spans(fuseAlarms(ahead.map(forward), behind.map(backward), LENGTH, settings))).toEqual(fused);
});

test("where one direction did not judge, the other's alarm stands if it is short", () => {
  const unjudged = [{ ...forward([100, 270]), unjudged: true }];
  const fuse = (behind) => spans(fuseAlarms(unjudged, behind.map(backward), LENGTH, settings));
  expect(fuse([])).toEqual([]);
  expect(fuse([[80, 120]])).toEqual([[100, 122]]);
  expect(fuse([[110, 200]])).toEqual([[197, 202]]);
});

test("fusion gives no empty span, and does not depend on which way time runs", () => {
  const someSpans = fc.array(
    fc.tuple(fc.nat(300), fc.integer({ min: 1, max: 30 })).map(([at, n]) => [at, at + n]),
  );
  const sorted = (alarms) => spans(alarms).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turned = (alarms) => alarms.map((alarm) => mirrored(alarm, LENGTH));
  fc.assert(
    fc.property(someSpans, someSpans, (first, second) => {
      const [ahead, behind] = [first.map(forward), second.map(backward)];
      const fused = fuseAlarms(ahead, behind, LENGTH, settings);
      expect(fused.filter(({ start, end }) => end <= start)).toEqual([]);
      const reversed = fuseAlarms(turned(behind), turned(ahead), LENGTH, settings);
      expect(sorted(reversed.map((alarm) => mirroredSpan(alarm, LENGTH)))).toEqual(sorted(fused));
    }),
    { seed: 1 },
  );
});

test("a detector that overshoots each click's end finds it exactly in both directions", () => {
  const overshooting = (samples) => [forward([samples.indexOf(1), samples.lastIndexOf(1) + 20])];
  const fused = detectBothWays(new Float64Array(LENGTH).fill(1, 300, 308), overshooting, settings);
  expect(fused).toMatchObject([{ start: 298, end: 310 }]);
});

test.each(["open-loop", "kalman", "template"])("%s removes clicks in both directions", async (method) => {
  const clean = chord(0.4);
  const input = withClicks(clean, [5000, 12_000]);
  const request = { method, settings: { bidirectional: true } };
  const { channels } = await restoreInMemory({ sampleRate: 48_000, channels: [input] }, request);
  expect(improvementDb(clean, input, channels[0])).toBeGreaterThan(30);
});
