import { describe, expect, test } from "vitest";
import { LEAST_REMAINING, ratingOf, spotSchema } from "../../../shared/contract/spots.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { examineTile } from "../../../shared/evaluation/spots/examine.ts";
import { rankSpots, remainingOf } from "../../../shared/evaluation/spots/rank.ts";
import { contextOf, tilesOf } from "../../../shared/evaluation/spots/tiles.ts";
import { joined, ratiosOf } from "../../bench/support/spot-sides.ts";
import { clipOf } from "../../bench/support/clips.ts";
import { hasReference, referencePath } from "../../support/reference.ts";
import { chord, differences, generate, personAlarm, withClicks } from "../../support/signals.ts";
import { examineSide, tileTasks } from "../../support/spots.ts";

const RATE = 48_000;
const music = chord(2);
const at = (frame) => ({ start: frame, end: frame + 1 });

/** Plucked notes, one each half second from a quarter. */
const plucks = generate(2 * RATE, (t) => {
  const age = (t + RATE / 4) % (RATE / 2);
  let sum = 0;
  for (let k = 1; k <= 12; k++) sum += (Math.exp(-age * k * 1e-4) * Math.sin(0.04 * k * age)) / k;
  return 0.15 * sum * Math.min(1, age / 100, (RATE / 2 - age) / 2000) + 0.01 * music[t];
});

async function examineRepair(samples, alarms) {
  const { channels } = await restoreInMemory({ sampleRate: RATE, channels: [samples] }, { alarms });
  return examineSide({ original: [samples], restored: channels, alarms });
}

describe("damage that is left", () => {
  test.each([22_050, 44_100, 48_000, 96_000])("a loud click is the first spot at %i Hz", (sampleRate) => {
    const [clean, click] = [chord(1.5, { sampleRate }), Math.round(0.83 * sampleRate)];
    const { spots } = examineSide({
      sampleRate,
      original: [clean, withClicks(clean, [click], { sampleRate })],
    });
    expect(spots[0]).toMatchObject({
      kind: "remaining",
      channel: 1,
      cause: expect.stringMatching(/click|pop/),
    });
    expect(overlaps(spots[0].focus, at(click))).toBe(true);
    expect(spots[0].focus.end - spots[0].focus.start).toBeLessThan(sampleRate / 100);
    expect(spots.filter(({ audibility }) => audibility > 0)).toHaveLength(1);
  });

  test("clicks are ordered by size, and each audibility is within 10 dB of PEAQ's own ratio", () => {
    const clicks = [
      [20_000, 0.05],
      [50_000, 0.5],
      [80_000, 0.15],
    ];
    const clicked = clicks.reduce((x, [start, size]) => withClicks(x, [start], { size }), music);
    const ratios = ratiosOf(music, clicked);
    const { spots } = examineSide({ original: [clicked] });
    [50_000, 80_000, 20_000].forEach((start, rank) => {
      expect(overlaps(spots[rank], at(start))).toBe(true);
      const frame = Math.round(start / 1024) - 1;
      expect(Math.abs(spots[rank].audibility - 10 * Math.log10(ratios[frame]))).toBeLessThan(10);
    });
  });

  test("dense ticks are crackle, and rate worse than clean music", () => {
    const { uniform } = seededRandom(4);
    const ticks = Array.from({ length: 300 }, () => Math.floor(uniform() * music.length));
    const worn = examineSide({ original: [withClicks(music, ticks, { size: 0.05 })] });
    expect(worn.spots[0].cause).toBe("crackle");
    expect(ratingOf(worn.remaining)).toBe("heavy");
    const clean = examineSide({ original: [music] });
    expect([ratingOf(clean.remaining), clean.spots]).toEqual(["clean", []]);
  });

  test.each([-600, -1, 0, 600])("a click %i frames from a seam is listed once", (offset) => {
    const side = withClicks(
      new Float64Array(5.5 * RATE).map((_, t) => 0.1 * Math.sin(0.03 * t)),
      [5 * RATE + offset],
    );
    const near = examineSide({ original: [side] }).spots.filter(({ end }) => end > 4.5 * RATE);
    expect(near.map((spot) => overlaps(spot, at(5 * RATE + offset)))).toEqual([true]);
  });

  test("pieces that fade into each other are no dropout", () => {
    const piece = [chord(0.7, { hiss: 0.01 })];
    expect(examineSide({ original: joined([piece, piece, piece], 1) }).spots).toEqual([]);
  });

  test.skipIf(!hasReference).each(["visqol-castanets", "sqam-trpt21-2"])(
    "%s rates as clean (needs the corpus)",
    async (name) => {
      const { channels } = await clipOf(referencePath("corpus/clean", `${name}.wav`));
      expect(ratingOf(examineSide({ original: channels }).remaining)).toBe("clean");
    },
  );
});

describe("repairs", () => {
  test("an interpolation across an attack is a spot, whose focus is the alarm", async () => {
    const alarm = personAlarm(0, 36_000 - 200, 36_000 + 1000);
    const { spots } = await examineRepair(plucks, [alarm]);
    expect(spots[0]).toMatchObject({ kind: "repair", focus: { start: alarm.start, end: alarm.end } });
    expect(spots[0].cause).toBe("cut-attack");
    expect(spots[0].reason).toContain("25 ms");
  });

  test("the clean removal of a loud click is none", async () => {
    const { spots } = await examineRepair(withClicks(music, [50_000]), [personAlarm(0, 49_998, 50_016)]);
    expect(spots).toEqual([]);
  });

  test("a repair that leaves silence in a steady chord is a hole", () => {
    const alarm = personAlarm(0, 50_000, 51_500);
    const gain = (t) => Math.min(1, Math.max(0, Math.abs(t - 50_750) - 550) / 200) ** 2;
    const restored = [music.map((value, t) => value * gain(t))];
    expect(examineSide({ original: [music], restored, alarms: [alarm] }).spots[0].cause).toBe("hole");
  });
});

describe("any audio", () => {
  const { normal } = seededRandom(2);
  test.each([
    ["one frame", RATE, [Float64Array.of(0.5)]],
    ["10 ms", RATE, [withClicks(chord(0.01), [200])]],
    ["a click in the last frames", RATE, [withClicks(chord(0.5), [RATE / 2 - 40])]],
    ["digital silence", RATE, [new Float64Array(RATE)]],
    ["NaN and infinities", RATE, [chord(0.5).fill(NaN, 9000, 9010).fill(Infinity, 12_000, 12_001)]],
    ["floats at integer scale", RATE, [generate(RATE / 2, () => 1e9 * normal())]],
    ["five channels at 8 kHz", 8000, Array(5).fill(withClicks(chord(0.5, { sampleRate: 8000 }), [2000]))],
    [
      "384 kHz",
      384_000,
      [withClicks(chord(0.3, { sampleRate: 384_000 }), [60_000], { sampleRate: 384_000 })],
    ],
  ])("%s gives sound findings, and is left as it was", (_, sampleRate, original) => {
    const before = original.map((x) => x.slice());
    const { findings, spots, remaining } = examineSide({ sampleRate, original });
    expect(JSON.parse(JSON.stringify(findings))).toEqual(findings);
    expect(remaining).toBeGreaterThanOrEqual(LEAST_REMAINING);
    for (const spot of spots) {
      const { start, end, focus } = spotSchema.parse(spot);
      expect(start <= focus.start && focus.start < focus.end && focus.end <= end).toBe(true);
      expect(end).toBeLessThanOrEqual(original[0].length);
    }
    expect(original.flatMap((x, channel) => differences(x, before[channel]))).toEqual([]);
  });

  test("a tile's findings are the same from its context as from the whole side", () => {
    const side = [withClicks(chord(10.5, { sampleRate: 44_100 }), [221_000, 300_000, 440_900])];
    const task = tileTasks({ sampleRate: 44_100, original: side })[1];
    expect(examineTile(task).spots).not.toEqual([]);
    expect(examineTile({ ...task, start: 0, original: side, restored: side })).toEqual(examineTile(task));
  });
});

describe("tiles and ranks", () => {
  const info = { sampleRate: 1000, channels: 2, frames: 12_000 };
  const whole = { start: 0, end: info.frames };
  const spot = (start, audibility, more = {}) => ({
    kind: "remaining",
    channel: 0,
    start,
    end: start + 40,
    focus: { start: start + 10, end: start + 20 },
    audibility,
    ...more,
  });
  const ranked = (spots, span = whole) => rankSpots([{ tile: whole, spots, levels: [0] }], span, 1000);

  test("tiles keep their grid whatever the span", () => {
    expect(tilesOf(info).map(({ end }) => end)).toEqual([5000, 10_000, 12_000]);
    expect(tilesOf(info, { start: 5000, end: 10_001 })).toEqual(tilesOf(info).slice(1));
    expect(tilesOf(info, { start: 13_000, end: 14_000 })).toEqual([]);
    expect(contextOf({ start: 10_000, end: 12_000 }, info)).toEqual({ start: 7800, end: 12_000 });
  });

  test("spots of a kind that are heard together join the most audible, in any channel", () => {
    const spots = [
      spot(1000, 1),
      spot(1200, 9, { channel: 1 }),
      spot(1300, 2, { kind: "repair" }),
      spot(3000, 5),
    ];
    expect(ranked(spots)).toEqual([{ ...spots[1], start: 1000 }, spots[3], spots[2]]);
    expect(spots[1].start).toBe(1200);
  });

  test("however many join, each is under half a second and none is lost", () => {
    const { uniform } = seededRandom(7);
    const spots = Array.from({ length: 200 }, () => spot(Math.floor(11_000 * uniform()), uniform()));
    const merged = ranked(spots);
    expect(Math.max(...merged.map(({ start, end }) => end - start))).toBeLessThan(500);
    expect(spots.filter(({ focus }) => !merged.some((each) => overlaps(each, focus)))).toEqual([]);
  });

  test("a span has only its own spots, cut to it", () => {
    expect(ranked([spot(990, 1), spot(2500, 2)], { start: 1000, end: 2000 })).toEqual([
      { ...spot(990, 1), start: 1000 },
    ]);
  });

  test("remaining is a mean of power over the span", () => {
    const findings = [{ tile: { start: 0, end: 1000 }, spots: [], levels: [10, -30] }];
    const over = (start, end) => remainingOf(findings, { start, end });
    expect([over(0, 500), over(0, 1000), over(450, 950), over(500, 1000)]).toEqual([10, 7, 0, -30]);
    expect(over(2000, 3000)).toBe(LEAST_REMAINING);
  });
});
