import { expect, test } from "vitest";
import { bestOfWalls } from "../../../../../shared/engine/finish/walls/best.ts";
import { describeWalls, findWalls } from "../../../../../shared/engine/finish/walls/find-walls.ts";
import { expectSameHoweverRead } from "../../../../support/finish.ts";
import { hiss, powerOf, sumOf } from "../../../../support/hum.ts";
import { chord, generate } from "../../../../support/signals.ts";
import { readAll, sourceOf } from "../../../../support/tones.ts";
import { delayedBy, joinWalls, rumble, scaled, ticks } from "../../../../support/walls.ts";

const RATE = 32_000;
const FRAMES = 2 * RATE;
const music = chord(2, { sampleRate: RATE, hiss: 0 }).map(
  (value, t) => value * Math.sin((Math.PI * t) / FRAMES) ** 0.5,
);
const wall = (seed, deviation, ...more) => sumOf(music, hiss(FRAMES, deviation, seed), ...more);
const gainDbOf = async (left, right) => (await joinWalls(RATE, left, right, music)).gainDb;

test("walls that are alike lose nothing against the sum", async () => {
  expect(await gainDbOf(wall(1, 0.003), wall(2, 0.003))).toBeGreaterThan(-0.05);
});

test.each([2, 3, 10])(
  "a wall with %i times the hiss comes within 1 dB of the best fixed mix",
  async (times) => {
    const most = 10 * Math.log10((1 + times ** 2) ** 2 / (4 * times ** 2));
    expect(await gainDbOf(wall(1, 0.003 * times), wall(2, 0.003))).toBeGreaterThan(most - 1);
  },
);

test("the favoured wall changes where the wear does", async () => {
  const [early, late] = [
    hiss(FRAMES, 0.02, 3).fill(0, FRAMES / 2),
    hiss(FRAMES, 0.02, 4).fill(0, 0, FRAMES / 2),
  ];
  expect(await gainDbOf(wall(1, 0.003, early), wall(2, 0.003, late))).toBeGreaterThan(8);
});

test("a tick in either wall is taken from the other", async () => {
  const [left, right] = [3, 4].map((seed) => wall(seed, 0.001, ticks(FRAMES, RATE, 0.1, 30, seed + 2)));
  expect(await gainDbOf(left, right)).toBeGreaterThan(5);
});

test("vertical rumble goes on cancelling while a worn wall is avoided", async () => {
  const vertical = rumble(FRAMES, RATE, 0.05);
  expect(await gainDbOf(wall(1, 0.003, vertical), wall(2, 0.009, scaled(vertical, -1)))).toBeGreaterThan(4);
});

test("vertical hiss is not taken for an inverted wall", async () => {
  const vertical = hiss(FRAMES, 0.02, 3);
  const { walls, error } = await joinWalls(
    RATE,
    wall(1, 0.001, vertical),
    wall(2, 0.001, scaled(vertical, -1)),
    music,
  );
  expect(walls.inverted).toBe(false);
  expect(10 * Math.log10(error / powerOf(vertical))).toBeLessThan(-27);
});

test.each([
  [0.7, 2.3],
  [-1.25, -0.4],
  [1, 11.5],
])("a gain of %f and a delay of %f frames are undone, at the sum's level and timing", async (gain, delay) => {
  const size = Math.abs(gain);
  const right = sumOf(scaled(delayedBy(music, delay), gain), hiss(FRAMES, 1e-4, 2));
  const wanted = scaled(delayedBy(music, (delay * size) / (1 + size)), (1 + size) / 2);
  const { walls, error } = await joinWalls(RATE, wall(1, 1e-4), right, wanted);
  expect(walls).toMatchObject({
    kind: "mono",
    inverted: gain < 0,
    gain: expect.closeTo(size, 2),
    delay: expect.closeTo(delay, 1),
  });
  expect(10 * Math.log10(error / powerOf(wanted))).toBeLessThan(-55);
  expect(describeWalls(walls, RATE).includes("inverted")).toBe(gain < 0);
});

test("identical walls give their own samples", async () => {
  const { walls, output } = await joinWalls(RATE, music, music, music);
  expect(walls).toEqual({ kind: "identical" });
  expect(output).toEqual(music);
});

test("a dead wall is left out, at the sum's level", async () => {
  const { walls, error } = await joinWalls(RATE, hiss(FRAMES, 1e-3), music, scaled(music, 0.5));
  expect([walls.kind, error]).toEqual(["right", 0]);
  expect(describeWalls(walls, RATE)).toContain("only the right wall");
});

test("stereo music gets the plain sum, and is said to", async () => {
  const soloist = generate(FRAMES, (t) => 0.06 * (Math.sin(0.1 * t) + Math.sin(0.17 * t)));
  const [left, right] = [wall(1, 1e-3, soloist), wall(2, 1e-3)];
  const { walls, error } = await joinWalls(RATE, left, right, scaled(sumOf(left, right), 0.5));
  expect([walls.kind, error]).toEqual(["stereo", 0]);
  expect(describeWalls(walls, RATE)).toContain("stereo");
});

test.each([1600, 2_000_000])("ten frames, and silence, stay finite at %i Hz", async (rate) => {
  const walls = { kind: "mono", gain: 0.5, inverted: true, delay: 30.5, bassLean: 1 };
  const short = sourceOf(rate, hiss(10, 0.1, 1), hiss(10, 0.1, 2));
  expect((await findWalls(short)).kind).toMatch(/stereo|mono/);
  expect((await readAll(bestOfWalls(short, walls)))[0].filter(Number.isFinite)).toHaveLength(10);
  const [silence] = await readAll(
    bestOfWalls(sourceOf(rate, new Float64Array(999), new Float64Array(999)), walls),
  );
  expect(powerOf(silence)).toBe(0);
});

test("the samples are the same however they are read", async () => {
  const source = sourceOf(RATE, wall(1, 0.003), wall(2, 0.01, ticks(FRAMES, RATE, 0.1, 30)));
  const walls = await findWalls(source);
  await expectSameHoweverRead(() => bestOfWalls(source, walls));
});
