import { describe, expect, test } from "vitest";
import { memorySource } from "../../../../shared/engine/in-memory.ts";
import { findSilentGrooves } from "../../../../shared/engine/templates/grooves/grooves.ts";
import { parseRange, usableRanges } from "../../../../shared/engine/templates/grooves/ranges.ts";
import { chord, groove, hiss, joined } from "../../../support/grooves.ts";

const source = (...channels) => memorySource({ sampleRate: 48000, channels });
const twoSeconds = groove({ clicks: 199 });
const side = joined(twoSeconds, chord(3), twoSeconds, chord(3), twoSeconds);

function expectRanges(ranges, expected) {
  expect(ranges).toHaveLength(expected.length);
  expected.forEach(([from, to], i) => {
    expect(ranges[i].from - from).toSatisfy((late) => late >= 0 && late <= 0.4);
    expect(to - ranges[i].to).toSatisfy((early) => early >= 0 && early <= 0.4);
  });
}

describe("findSilentGrooves", () => {
  test("uses a file of groove noise whole", async () => {
    expect(await findSilentGrooves(source(twoSeconds))).toEqual([{ from: 0, to: 2 }]);
  });

  test("finds a side's lead-in, gap and run-out, even in opposed channels", async () => {
    const ranges = await findSilentGrooves(
      source(
        side,
        side.map((value) => -value),
      ),
    );
    expectRanges(ranges, [
      [0, 2],
      [5, 7],
      [10, 12],
    ]);
  });

  test("reads only the ends when told to", async () => {
    expectRanges(await findSilentGrooves(source(side), { endSeconds: 4 }), [
      [0, 2],
      [10, 12],
    ]);
  });

  test("takes neither digital silence nor music as quiet as the hiss for a groove", async () => {
    const quiet = chord(2, { level: 5e-4 });
    const ranges = await findSilentGrooves(
      source(joined(new Float64Array(96000), twoSeconds, chord(2), quiet)),
    );
    expectRanges(ranges, [[2, 4]]);
    expect(await findSilentGrooves(source(quiet))).toEqual([]);
    expect(await findSilentGrooves(source(new Float64Array(96000).fill(0.1)))).toEqual([]);
  });

  test("tells loud music without pitch from the groove before it", async () => {
    expectRanges(await findSilentGrooves(source(joined(twoSeconds, hiss(96000, 0.1)))), [[0, 2]]);
  });

  const withLines = (samples, level, ...lines) =>
    samples.map((value, n) =>
      lines.reduce((sum, hertz) => sum + level * Math.sin((2 * Math.PI * hertz * n) / 48000), value),
    );
  const worn = groove({ clicks: 39, spacingMs: 50 });
  const loud = groove({ clicks: 39, spacingMs: 50, noise: 0.004 }).map((value) => 25 * value);

  test.each([
    ["a whine", (samples) => withLines(samples, 1e-3, 277), worn, 0.1],
    ["a buzz", (samples) => withLines(samples, 5e-4, 450, 550, 650, 1250, 3150), worn, 0.1],
    ["loud noise", (samples) => samples, loud, 0.5],
  ])("%s does not make music of a groove, alone or in a side", async (_, spoilt, noise, level) => {
    expect(await findSilentGrooves(source(spoilt(noise)))).toEqual([{ from: 0, to: 2 }]);
    expectRanges(await findSilentGrooves(source(spoilt(joined(noise, chord(3, { level }))))), [[0, 2]]);
  });

  test("a worn disc's held chord, brass, faint tune or loud drums are no groove", async () => {
    const notes = [330, 392, 523, 440].map((hertz, i) =>
      withLines(worn.subarray(24000 * i, 24000 * (i + 1)), 1e-3, hertz),
    );
    const drums = hiss(96000, 0.5).map((value, n) => value * Math.exp(-(n % 31000) / 12000));
    const brass = hiss(96000, 1e-4).map(
      (value, n) => value + 0.2 * Math.exp(-(n % 650) / 30) * Math.sin((n % 650) / 5),
    );
    for (const music of [withLines(worn, 0.02, 262, 659), brass, joined(...notes), drums])
      expect(await findSilentGrooves(source(music))).toEqual([]);
  });

  test("finds nothing in an empty file or in one sample", async () => {
    expect(await findSilentGrooves(source(new Float64Array(0)))).toEqual([]);
    expect(await findSilentGrooves(source(Float64Array.of(0.5)))).toEqual([]);
  });
});

describe("ranges", () => {
  test.each([
    ["0-4.5", 0, 4.5],
    ["21:40-21:52.5", 1300, 1312.5],
    ["1:02:03 - ", 3723, Infinity],
    ["-.5", 0, 0.5],
    ["1,5-2", 1.5, 2],
  ])("%s is read", (text, from, to) => expect(parseRange(text)).toEqual({ from, to }));

  test.each(["", "5", "5-2", "3-3", "1-2-3", "1:75-3:00", "a-b", "1,,5-2"])("%j is refused", (text) => {
    expect(() => parseRange(text)).toThrow(`"${text}"`);
  });

  test("overlaps are merged, and a range past the end is cut or refused", () => {
    const given = ["1.5-9", "0-0.5", "0.25-1"].map(parseRange);
    expect(usableRanges("a.wav", source(twoSeconds), given)).toEqual([
      { from: 0, to: 1 },
      { from: 1.5, to: 2 },
    ]);
    expect(() => usableRanges("a.wav", source(twoSeconds), [{ from: 3, to: 4 }])).toThrow(
      /a\.wav.*ends at 2\.00 s/,
    );
  });
});
