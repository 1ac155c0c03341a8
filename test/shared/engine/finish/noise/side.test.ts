import { describe, expect, test } from "vitest";
import { findNeedle } from "../../../../../shared/engine/finish/noise/needle.ts";
import { findQuiet } from "../../../../../shared/engine/finish/noise/quiet.ts";
import { drawnSide } from "../../../../support/drawn-side.ts";
import { sourceOf } from "../../../../support/tones.ts";

const part = (kind, seconds, more = {}) => ({ kind, seconds, ...more });

/** All in seconds. */
async function study(parts, options) {
  const { samples, sampleRate } = drawnSide(parts, options);
  const source = sourceOf(sampleRate, samples);
  const [{ from, stretches }, { drop, lift, keep, sounds }] = await Promise.all([
    findQuiet(source),
    findNeedle(source),
  ]);
  const times = ({ start, end }) => [start / sampleRate, end / sampleRate];
  return {
    from,
    stretches: stretches.map(times),
    drop: drop && drop / sampleRate,
    lift: lift && lift / sampleRate,
    keep: times(keep),
    sounds: sounds.map(times),
  };
}

function expectBetween(value, low, high) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

function expectGroovesWithin({ from, stretches }, ...allowed) {
  expect(from).toBe("grooves");
  expect(
    stretches.filter(([start, end]) => !allowed.some(([low, high]) => start >= low && end <= high)),
  ).toEqual([]);
}

describe("a whole side", () => {
  const SIDE = [
    ...[part("up", 2), part("groove", 3), part("tune", 6), part("groove", 3)],
    ...[part("tune", 4), part("run-out", 6), part("up", 2)],
  ];

  test.each([
    ["an LP", {}],
    ["a 78 in loud noise", { turn: 0.77, noise: 0.006, seed: 2 }],
    ["a side with hum", { hum: 0.005, seed: 3 }],
    ["a side at 44.1 kHz", { sampleRate: 44_100, turn: 1.33, seed: 4 }],
  ])("of %s gives its needle, its music and its grooves", async (_, options) => {
    const found = await study(SIDE, options);
    expectBetween(found.drop, 1.9, 2.02);
    expectBetween(found.lift, 23.9, 24.1);
    expect(found.sounds).toHaveLength(2);
    expectBetween(found.keep[0], 4, 4.9);
    expectBetween(found.sounds[0][1], 11.2, 12.3);
    expectBetween(found.sounds[1][0], 13, 13.9);
    expectBetween(found.keep[1], 18.2, 19.4);
    expectGroovesWithin(found, [2, 5], [11, 14], [18, 24]);
    expect(found.stretches.length).toBeGreaterThanOrEqual(3);
  });
});

test.each([
  ["a tune 33 dB down", part("tune", 3, { db: -33 })],
  ["dry beats", part("beats", 3, { db: -10 })],
  ["a swell of noise", part("wash", 3, { db: -30, fall: -8 })],
])("music that starts with %s keeps its start", async (_, opening) => {
  const found = await study([part("groove", 3), opening, part("tune", 5)]);
  expectBetween(found.keep[0], 1.8, 3);
  expect([found.drop, found.lift]).toEqual([null, null]);
});

// Each is heard until it sinks to the level of the noise in its critical band.
test.each([
  ["a note", part("decay", 6, { fall: 10 }), 4.1],
  ["a cymbal", part("wash", 6, { fall: 8 }), 4],
  ["a slow fade of noise", part("wash", 14, { fall: 3 }), 10],
])("the decay of %s is kept, and is not taken for a groove", async (_, ending, heardFor) => {
  const found = await study([part("tune", 5), ending, part("groove", 4)]);
  expectBetween(found.keep[1], 5 + heardFor, 6.5 + ending.seconds);
  expectGroovesWithin(found, [5 + heardFor, Infinity]);
});

test("a turn of the disc in the middle of a file is no groove", async () => {
  const turning = [part("run-out", 3), part("up", 4), part("groove", 2)];
  const found = await study([part("tune", 4), ...turning, part("tune", 4)]);
  expectGroovesWithin(found, [4, 7], [11, 13]);
  expect([found.drop, found.lift, found.keep]).toEqual([null, null, [0, 17]]);
});

test("a track that opens with steady noise does not make the grooves pass for needle-up", async () => {
  const track = [part("groove", 2), part("wash", 2, { db: -12 }), part("tune", 4)];
  const found = await study([...track, ...track, part("groove", 2)]);
  expect([found.drop, found.lift]).toEqual([null, null]);
  expectBetween(found.keep[0], 1, 2);
  expectGroovesWithin(found, [0, 2], [8, 10], [16, 18]);
});

test("digital silence is trimmed, but is neither a groove nor a quiet moment", async () => {
  const found = await study([part("blank", 2), part("tune", 6), part("blank", 2)]);
  expect(found).toMatchObject({ from: "quietest", drop: null, lift: null });
  expect(found.stretches.filter(([start, end]) => start < 2 || end > 8)).toEqual([]);
  expectBetween(found.keep[0], 1.3, 2);
  expectBetween(found.keep[1], 8, 9);
});

test("surface noise alone is a groove, and is kept whole", async () => {
  const found = await study([part("groove", 5)]);
  expect(found).toMatchObject({ from: "grooves", keep: [0, 5] });
});

test("music with no pause is kept whole, and its quietest moments are offered", async () => {
  const found = await study([part("tune", 4), part("tune", 8, { db: -25 }), part("tune", 4)]);
  expect(found).toMatchObject({ from: "quietest", keep: [0, 16], sounds: [[0, 16]] });
  expect(found.stretches.filter(([start, end]) => start < 3.9 || end > 12.1)).toEqual([]);
});

test.each([
  ["nothing", 48_000, 0],
  ["10 ms", 48_000, 480],
  ["digital silence", 8000, 24_000],
  ["a very low rate", 200, 2000],
])("%s is kept whole", async (_, sampleRate, frames) => {
  const source = sourceOf(sampleRate, new Float64Array(frames), new Float64Array(frames));
  const whole = { start: 0, end: frames };
  expect(await findNeedle(source)).toEqual({ drop: null, lift: null, keep: whole, sounds: [whole] });
  expect(await findQuiet(source)).toEqual({ from: "quietest", stretches: [whole] });
});
