import fc from "fast-check";
import { expect, test } from "vitest";
import { trimsFollowing } from "../../../../shared/engine/finish/follow-tracks.ts";
import { pieceOf } from "../../../../shared/engine/finish/pieces.ts";

const SIDE = { start: 0, end: 100 };
const tracksOf = (...starts) =>
  starts.map(([id, start], i) => ({ id, start, end: starts[i + 1]?.[1] ?? SIDE.end }));
const TWO = tracksOf([1, 0], [2, 50]);
const TRIMS = [
  { trackId: 1, start: 5, end: 40, fadeIn: 1, fadeOut: 2 },
  { trackId: 2, start: 55, end: 90, fadeIn: 3, fadeOut: 4 },
];

test("a split gives the end and the fade-out to the later half", () => {
  expect(trimsFollowing(TRIMS, TWO, tracksOf([1, 0], [3, 20], [2, 50]))).toEqual([
    { trackId: 1, start: 5, fadeIn: 1 },
    TRIMS[1],
    { trackId: 3, end: 40, fadeOut: 2 },
  ]);
});

test.each([1, 2])("joined as track %i, two keep their outer ends alone", (trackId) => {
  expect(trimsFollowing(TRIMS, TWO, tracksOf([trackId, 0]))).toEqual([
    { trackId, start: 5, end: 90, fadeIn: 1, fadeOut: 4 },
  ]);
  expect(trimsFollowing([{ trackId: 1, end: 40 }], TWO, tracksOf([trackId, 0]))).toEqual([]);
});

test("a boundary that moves, or is set again under another id, keeps its trims", () => {
  expect(trimsFollowing(TRIMS, TWO, tracksOf([1, 0], [2, 45]))).toEqual(TRIMS);
  expect(trimsFollowing(TRIMS, TWO, tracksOf([7, 0], [8, 50]))).toEqual(
    TRIMS.map((trim, i) => ({ ...trim, trackId: 7 + i })),
  );
});

test("no splitting changes which frames are kept", () => {
  const keptBy = (trims, tracks) =>
    tracks.flatMap((track) => {
      const { start, end } = pieceOf({ settings: {}, bypassed: [], trims }, track, SIDE);
      return Array.from({ length: end - start }, (_, i) => start + i);
    });
  fc.assert(
    fc.property(fc.uniqueArray(fc.integer({ min: 1, max: 99 }).filter((start) => start !== 50)), (splits) => {
      const starts = [[1, 0], [2, 50], ...splits.map((start, i) => [3 + i, start])].sort(
        (a, b) => a[1] - b[1],
      );
      const after = tracksOf(...starts);
      expect(keptBy(trimsFollowing(TRIMS, TWO, after), after)).toEqual(keptBy(TRIMS, TWO));
    }),
    { seed: 14 },
  );
});
