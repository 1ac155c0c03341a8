import { describe, expect, test } from "vitest";
import { memorySource } from "../../../shared/engine/in-memory.ts";
import { findTrackStarts } from "../../../shared/engine/tracks.ts";
import { albumSide, readAlbumParts, scoreStarts } from "../../support/album-sides.ts";
import { chord, hiss, joined } from "../../support/grooves.ts";
import { hasReference } from "../../support/reference.ts";
import { withClicks } from "../../support/signals.ts";

const sampleRate = 8000;
const SEARCH = { leastSilenceSeconds: 1.5, leastTrackSeconds: 3 };

const music = (seconds, level = 0.1) => chord(seconds, { sampleRate, level });
const gap = (seconds, deviation = 5e-4) => hiss(seconds * sampleRate, deviation, seconds);
const nothing = (seconds) => new Float64Array(seconds * sampleRate);

/** To the nearest second, after the first at 0. */
async function startsIn(...channels) {
  const [first, ...rest] = await findTrackStarts(memorySource({ sampleRate, channels }), SEARCH);
  expect(first).toBe(0);
  return rest.map((start) => Math.ceil(start / sampleRate));
}

test("a track starts just before its music, and the lead-in and run-out are no tracks", async () => {
  expect(await startsIn(joined(gap(5), music(5), gap(2), music(5), gap(3), music(5), gap(5)))).toEqual([
    12, 20,
  ]);
});

test("gaps are found under crackle or hum, in digital silence, and when one channel is dead", async () => {
  const side = joined(gap(3), music(6), gap(3), music(6));
  const crackle = Array.from({ length: 100 }, (_, i) => 1400 * i);
  expect(await startsIn(withClicks(side, crackle, { sampleRate, ms: 1, hertz: 1500 }))).toEqual([12]);
  const hum = (t) => 0.003 * Math.sin((2 * Math.PI * 300 * t) / sampleRate);
  expect(await startsIn(side.map((value, t) => value + hum(t)))).toEqual([12]);
  expect(await startsIn(nothing(18), side)).toEqual([12]);
  expect(await startsIn(joined(music(6), nothing(3), music(6)))).toEqual([9]);
  expect(await startsIn(joined(nothing(3), music(6), gap(3), music(6)))).toEqual([12]);
});

test("a faint tone at either end of a side does not make a track of its lead-in or run-out", async () => {
  const faint = music(4, 0.001);
  expect(await startsIn(joined(faint, gap(2), music(6), gap(3), music(6), gap(2), faint))).toEqual([15]);
});

test("a quiet passage, a short rest and a rest too soon after a gap are no gaps", async () => {
  expect(await startsIn(joined(gap(3), music(6), music(4, 0.001), music(6)))).toEqual([]);
  expect(await startsIn(joined(music(6), music(4, 0.002), music(6)))).toEqual([]);
  expect(await startsIn(joined(gap(3), music(6), gap(1), music(6)))).toEqual([]);
  expect(await startsIn(joined(music(6), gap(4), music(1), gap(2), music(6)))).toEqual([10]);
});

test("silence, noise, a moment and samples that are no numbers make one track", async () => {
  for (const samples of [nothing(9), gap(9), music(0.01), nothing(9).fill(NaN)])
    expect(await startsIn(samples)).toEqual([]);
});

describe.skipIf(!hasReference)("real music under real groove noise", () => {
  test("its gaps are found on a worn record and on a good one", async () => {
    const parts = await readAlbumParts();
    for (const [seed, noiseDb] of [-15, -40].entries()) {
      const { clip, gaps } = albumSide(parts, { seed, noiseDb });
      const starts = await findTrackStarts(memorySource(clip), { ...SEARCH, leastTrackSeconds: 10 });
      expect(scoreStarts(starts, gaps)).toEqual({ found: 2, wrong: 0 });
    }
  });
});
