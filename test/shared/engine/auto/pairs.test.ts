/** What a channel's repair gains from its partner. */
import { expect, test } from "vitest";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import {
  arProcess,
  differences,
  improvementDb,
  INT16,
  quantised,
  squaredError,
  withClicks,
} from "../../../support/signals.ts";

const LENGTH = 24_000;
const CLICKS = [300, 5000, 12_000, 19_000, LENGTH - 300];
const { normal } = seededRandom(8);
/** Music that its own past foretells poorly. */
const rough = arProcess([1.2, -0.6], 2 * LENGTH, { deviation: 0.004 });
const [music, otherMusic] = [0, LENGTH].map((start) => rough.slice(start, start + LENGTH));
const played = (samples, gain = 1) => quantised(samples.map((value) => gain * value + 1e-4 * normal()));
const left = played(music);
const clicked = quantised(withClicks(left, CLICKS));

/** A span for each click of the first channel. */
const alarms = CLICKS.map((start) => ({
  channel: 0,
  start,
  end: start + 12,
  score: 100,
  origin: "method",
  state: "active",
  detail: [0, -1, 0, 12, 6],
}));

const restore = async (channels, request = { alarms }) =>
  (
    await restoreInMemory(
      { sampleRate: 48_000, channels, sampleFormat: INT16 },
      { method: "auto", ...request },
    )
  ).channels;
const [alone] = await restore([clicked]);

test.each([
  ["a mono record", 1],
  ["a mono record with unequal channels", 0.6],
  ["a vertical-cut record", -1],
])("on %s, a click in one channel is repaired 15 dB better with the other's help", async (_, gain) => {
  const right = played(music, gain);
  const [helped, partner] = await restore([clicked, right]);
  expect(improvementDb(left, alone, helped)).toBeGreaterThan(15);
  expect(differences(partner, right)).toEqual([]);
});

test("a partner with other music changes no repair", async () => {
  expect(differences((await restore([clicked, played(otherMusic)]))[0], alone)).toEqual([]);
});

test("a click that is spared in the partner is not copied across", async () => {
  const [beside] = await restore([clicked, quantised(withClicks(played(music), [12_000], { size: 0.06 }))]);
  const error = (output) => squaredError(left, output, 11_900, 12_100);
  expect(error(beside)).toBeLessThan(1.5 * error(alone));
});

test("channels that are the same stay the same", async () => {
  const [first, second] = await restore([clicked, clicked.slice()], {});
  expect(improvementDb(left, clicked, first)).toBeGreaterThan(15);
  expect(differences(first, second)).toEqual([]);
});
