import { describe, expect, test } from "vitest";
import { findTurns } from "../../../../shared/engine/damage/crack/find-turns.ts";
import { seriesOf } from "../../../../shared/engine/damage/crack/series.ts";
import { findCracks } from "../../../../shared/engine/damage/crack/find-cracks.ts";
import { Sketcher } from "../../../../shared/engine/damage/sketch/sketch.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";
import { memorySource, restoreInMemory } from "../../../../shared/engine/in-memory.ts";
import {
  addBlow,
  addCrack,
  addLoop,
  hiHat,
  kick,
  pluckedBass,
  sampled,
  TAILS,
} from "../../../support/long-damage.ts";
import { chord, differences, improvementDb, INT16, quantised } from "../../../support/signals.ts";

const RATE = 32_000;
const WHOLE = { start: 0, end: Infinity };
const clipOf = (...channels) => ({
  sampleRate: RATE,
  sampleFormat: INT16,
  channels: channels.map((x) => quantised(x)),
});
const music = chord(40, { sampleRate: RATE });
const musicOf = (seconds) => music.slice(0, seconds * RATE);
const cracksOf = (alarms) => alarms.filter(({ kind }) => kind === "crack");
const startsOf = (alarms) => alarms.map(({ start }) => start / RATE);
const near = (turns) => turns.map((seconds) => expect.closeTo(seconds - 0.004, 2));

test("with cracks off, none is marked", async () => {
  const damaged = musicOf(4);
  addCrack(damaged, RATE, { rpm: 78.26, tail: TAILS.falling, from: 0.3 });
  const found = async (cracks) =>
    cracksOf((await restoreInMemory(clipOf(damaged), { settings: { cracks } })).alarms);
  expect([(await found(true)).length, (await found(false)).length]).toEqual([5, 0]);
});

describe("by default", () => {
  test.each([
    [78.26, "falling"],
    [45, "twoModes"],
    [33.33, "damped"],
  ])("a crack at %d rpm with a %s tail is one series, and its error falls 12 dB", async (rpm, tail) => {
    const damaged = musicOf(8);
    // One turn lies across the seam at 5 s.
    const turns = addCrack(damaged, RATE, { rpm, tail: TAILS[tail], from: 4.98 % (60 / rpm) });
    const clip = clipOf(damaged);
    const { alarms, channels } = await restoreInMemory(clip);
    expect(startsOf(cracksOf(alarms))).toEqual(near(turns));
    expect(seriesOf(alarms, RATE).map((series) => series.rpm)).toEqual([expect.closeTo(rpm, 0)]);
    expect(improvementDb(musicOf(8), damaged, channels[0])).toBeGreaterThan(12);
    const again = await restoreInMemory(clip, { alarms: JSON.parse(JSON.stringify(alarms)) });
    expect(differences(again.channels[0], channels[0])).toEqual([]);
  });

  test("clicks that fall a turn apart by chance are no crack", async () => {
    const [clicked, random] = [musicOf(7), seededRandom(3)];
    for (let click = 0; click < 200; click++) {
      const size = 0.3 * random.uniform() ** 2;
      addBlow(clicked, RATE, 7 * random.uniform(), {
        headSize: size,
        size: size / 4,
        tail: (s) => Math.exp(-s / 0.004),
      });
    }
    expect(findCracks(await new Sketcher(memorySource(clipOf(clicked))).sketch(WHOLE), WHOLE)).toEqual([]);
  });

  test("a crack in one wall leaves the other alone", async () => {
    const damaged = musicOf(4);
    const turns = addCrack(damaged, RATE);
    const { alarms } = await restoreInMemory(clipOf(musicOf(4), damaged));
    expect(cracksOf(alarms).map(({ channel }) => channel)).toEqual(turns.map(() => 1));
  });

  test.each([
    ["a drum machine's kick", 78.26, [kick(1)]],
    [
      "a sampled kick and hi-hat",
      180,
      [kick(2), hiHat(3), hiHat(4), hiHat(5)].map((sound) => sampled(sound, RATE)),
    ],
    ["a bass line", 133.33, [41, 55, 62, 55].map(pluckedBass)],
  ])("%s at %d beats a minute, in time with a disc, is no crack", async (_, beats, sounds) => {
    const loop = musicOf(7).map((value) => value / 4);
    addLoop(loop, RATE, beats, sounds);
    const { alarms } = await restoreInMemory(clipOf(loop));
    expect(alarms.filter(({ kind }) => kind === "crack" || kind === "thump")).toEqual([]);
  });
});

describe("one marked turn", () => {
  const turnsFrom = (samples, seconds) =>
    findTurns(memorySource(clipOf(samples)), {
      channel: 0,
      start: Math.round((seconds - 0.02) * RATE),
      end: Math.round((seconds + 0.1) * RATE),
    });

  test.each([
    ["crack", 0.15],
    ["scratch with no tail", 0],
  ])("finds a long %s from end to end, and not another beside it", async (_, size) => {
    const damaged = musicOf(40);
    const turns = addCrack(damaged, RATE, { rpm: 45, from: 3, to: 37, size });
    addCrack(damaged, RATE, { rpm: 45, from: 3.8, to: 12, size, seed: 2 });
    expect(startsOf(await turnsFrom(damaged, turns[12]))).toEqual(near(turns));
  });

  test("finds nothing from a lone blow, from clean music, or in a file of a few samples", async () => {
    const damaged = musicOf(8);
    addBlow(damaged, RATE, 3);
    expect(await turnsFrom(damaged, 3)).toEqual([]);
    expect(await turnsFrom(damaged, 6)).toEqual([]);
    expect(await turnsFrom(damaged.slice(0, 5), 0.02)).toEqual([]);
  });
});
