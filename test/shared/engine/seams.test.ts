/** Two segments look at the audio where they meet, and each click there must be reported exactly once. */
import { expect, test } from "vitest";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { detectSegments, segmentLength } from "../../../shared/engine/pipeline.ts";
import { prepareRecipe } from "../../../shared/engine/recipe.ts";
import { personAlarm } from "../../support/signals.ts";

const sampleRate = 8000;
const seam = segmentLength({ sampleRate, channels: 1 });

/** The spans reported when the segments before and after the seam find these, counted from the seam. */
async function reported(before, after) {
  const source = memorySource({ sampleRate, channels: [new Float64Array(2 * seam)] });
  const { recipe } = await prepareRecipe(source, { method: "kalman" });
  const detect = async ({ span }) =>
    (span.end === seam ? before : after).map(([start, end]) => personAlarm(0, seam + start, seam + end));
  const spans = [];
  for await (const { alarms } of detectSegments(source, recipe, { threads: 1, detect })) {
    spans.push(...alarms.map(({ start, end }) => [start - seam, end - seam]));
  }
  return spans.join(" ");
}

test("a click that the two segments place a little differently is reported once", async () => {
  expect(await reported([[-3, 20]], [[-1, 24]])).toBe("-3,20");
});

test("a speck on the edge of a click does not stand for it", async () => {
  expect(await reported([[-1, 2]], [[0, 24]])).toBe("-1,2 0,24");
});

test("a long tail does not stand for the clicks under it", async () => {
  expect(await reported([[-50, 400]], [[100, 300]])).toBe("-50,400 100,300");
});

test.each([
  [2.3, [1, 2.3]],
  [2.5, [1, 2, 2.5]],
])(
  "audio of %d segments' length is cut at %j: a short remainder joins the one before",
  async (length, ends) => {
    const source = memorySource({ sampleRate, channels: [new Float64Array(length * seam)] });
    const { recipe } = await prepareRecipe(source, { method: "kalman" });
    const found = [];
    for await (const { span } of detectSegments(source, recipe, { threads: 1, detect: async () => [] }))
      found.push(span.end / seam);
    expect(found).toEqual(ends);
  },
);
