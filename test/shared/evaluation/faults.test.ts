import { describe, expect, test } from "vitest";
import { LEAST_REMAINING, spotSchema } from "../../../shared/contract/spots.ts";
import { makeDemoTransfer } from "../../../shared/engine/demo.ts";
import { seededRandom } from "../../../shared/engine/dsp/random.ts";
import { clippedAt, faultsInTile, faultsOf, withDropout, withJump } from "../../support/faults.ts";
import { arProcess, chord, generate, personAlarm, quantised, withClicks } from "../../support/signals.ts";
import { examineSide, tileTasks } from "../../support/spots.ts";

const RATE = 48_000;
const TURN = 1.8 * RATE;

/** A new note every 0.3 s, which rings on under the next ones. */
function tune(seconds: number, { sampleRate = RATE, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const x = new Float64Array(seconds * sampleRate);
  for (let start = 0; start < x.length; start += Math.round(0.3 * sampleRate)) {
    const omega = (2 * Math.PI * 200 * 8 ** random.uniform()) / sampleRate;
    for (let t = 0; t < 1.5 * sampleRate && start + t < x.length; t++) {
      const size = 0.2 * Math.min(1, t / (0.005 * sampleRate)) * (1 - t / (1.5 * sampleRate)) ** 2;
      x[start + t] += size * Math.sin(omega * t);
    }
  }
  return x;
}

function inGroove(music: Float64Array, deviation = 0.0005) {
  const noise = arProcess([0.5], music.length, { deviation });
  return music.map((value, t) => value + noise[t]);
}

const music = tune(7);
const record = inGroove(music);
const spotsOf = (x: Float64Array, side = {}) => faultsOf({ original: [quantised(x)], ...side });
const causesOf = (x: Float64Array, side = {}) => spotsOf(x, side).map(({ cause }) => cause);
const msFrom = (frame: number, at: number) => (1000 * Math.abs(frame - at)) / RATE;

describe("clipping", () => {
  const burst = (gain: number) =>
    clippedAt(
      record.map((value, t) => value * (1 + (gain - 1) * Math.exp(-(((t - 3.1 * RATE) / 4000) ** 2)))),
      1,
    );

  test("is more audible the more was cut, and raises the level where it is", () => {
    const [[light], [heavy]] = [4, 8].map((gain) => spotsOf(burst(gain)));
    expect([light.cause, heavy.cause]).toEqual(["clipping", "clipping"]);
    expect(heavy.audibility).toBeGreaterThan(light.audibility + 3);
    expect(msFrom(heavy.focus.start, 3.1 * RATE)).toBeLessThan(100);
    const { levels } = faultsInTile(tileTasks({ original: [burst(8)] })[0]);
    expect(levels[6]).toBeGreaterThan(-10);
    expect(levels[2]).toBe(LEAST_REMAINING);
  });

  test("that goes on, below full scale, is listed high only once", () => {
    const [first, ...rest] = spotsOf(clippedAt(inGroove(tune(15)), 0.12));
    expect(first.audibility).toBeGreaterThan(0);
    expect(rest.map(({ audibility }) => audibility)).toEqual([-6, -6]);
  });

  test("outlasts a faint repair, but goes with a click that is removed", () => {
    expect(causesOf(burst(8), { restored: [inGroove(burst(8))] })).toEqual(["clipping"]);
    expect(causesOf(burst(8), { restored: [record] })).toEqual([]);
  });

  test("is not found in loud music or in square waves", () => {
    const peak = record.reduce((most, value) => Math.max(most, Math.abs(value)));
    expect(causesOf(record.map((value) => value / peak))).toEqual([]);
    for (const hertz of [40, 440])
      expect(
        causesOf(generate(3 * RATE, (t) => Math.sign(Math.sin((2 * Math.PI * hertz * t) / RATE)))),
      ).toEqual([]);
  });
});

describe("a dropout", () => {
  test.each([
    [2, 0, "cuts out"],
    [1000, 0, "cuts out"],
    [15, "held", "sticks"],
    [80, 0.03, "falls away"],
  ] as const)("of %d ms with gain %s is found", (ms, gain, words) => {
    const [start, length] = [4.4 * RATE + 17, (ms * RATE) / 1000];
    const spots = spotsOf(withDropout(record, Math.round(start), length, gain));
    expect(spots).toMatchObject([{ cause: "dropout", reason: expect.stringContaining(words) }]);
    expect(msFrom(spots[0].focus.end, start + length)).toBeLessThan(3);
    expect(spots[0].end - spots[0].start).toBeLessThan(RATE / 2);
  });

  test("in one channel names it, and leads a list with a loud click in it", () => {
    const original = [withClicks(record, [RATE], { size: 0.3 }), withDropout(record, 3 * RATE, 1500)];
    expect(examineSide({ original }).spots[0]).toMatchObject({ cause: "dropout", channel: 1 });
  });

  test("that a repair has filled is gone", () => {
    expect(causesOf(withDropout(record, 3 * RATE, 200), { restored: [record] })).toEqual([]);
  });

  test("is not a gate, a rest, a gap between tracks, a silent end or a clipped bass note", () => {
    const gated = record.map((value, t) => (t % 24_000 < 18_000 ? value : 0));
    const rest = inGroove(withDropout(music, 3 * RATE, RATE / 4));
    const gap = withDropout(inGroove(new Float64Array(6 * RATE), 0.003), 3 * RATE, RATE / 2);
    const ends = withDropout(withDropout(record, 0, RATE / 2), 6.5 * RATE, RATE);
    for (const x of [gated, rest, gap, ends]) expect(causesOf(x)).toEqual([]);
    const bass = record.map((value, t) => 0.3 * value + 0.6 * Math.sin(t / 200));
    expect(causesOf(clippedAt(bass, 0.4))).not.toContain("dropout");
  });
});

describe("a repeat", () => {
  test.each([
    [1.8, 4.99],
    [1.8, 5.01],
    [1.333, 3.2],
    [0.767, 2.5],
  ])("of %d s at %d s is found once, at its jump", (turn, seconds) => {
    const at = Math.round(seconds * RATE);
    const spots = spotsOf(withJump(record, at, -Math.round(turn * RATE)));
    expect(spots).toMatchObject([{ cause: "repeat", reason: expect.stringContaining(turn.toFixed(2)) }]);
    expect(msFrom(spots[0].focus.start, at)).toBeLessThan(25);
  });

  test("of a length that no usual speed gives needs a click at the jump", () => {
    const x = withJump(record, 3 * RATE, -RATE);
    expect(causesOf(x)).not.toContain("repeat");
    expect(causesOf(x, { alarms: [personAlarm(0, 3 * RATE, 3 * RATE + 40)] })).toEqual(["repeat"]);
  });

  test("is not a loop on a record, a locked groove or a steady tone", () => {
    const loop = inGroove(
      generate(7 * RATE, (t) => music[t < 3 * RATE ? t : 3 * RATE - TURN + ((t - 3 * RATE) % TURN)]),
    );
    const locked = withJump(inGroove(new Float64Array(5 * RATE), 0.003), 3 * RATE, -TURN);
    const tone = generate(7 * RATE, (t) => (t < RATE ? 0 : 0.5 * Math.sin((2 * Math.PI * 440 * t) / RATE)));
    for (const x of [loop, locked, tone, chord(6)]) expect(causesOf(x)).not.toContain("repeat");
  });
});

describe("a skip", () => {
  const at = 3.16 * RATE;

  test("is found at the splice, and said to be unsure", () => {
    const spots = spotsOf(withJump(record, at, TURN));
    expect(spots).toMatchObject([{ cause: "skip", reason: expect.stringContaining("may have skipped") }]);
    expect(msFrom(spots[0].focus.start, at)).toBeLessThan(8);
  });

  test("is not a note's onset, or a synthesiser that cuts from note to note", () => {
    const synthesiser = generate(
      7 * RATE,
      (t) => 0.3 * Math.sin(t * (0.05 + 0.02 * ((3 * Math.floor(t / 30_000)) % 7))),
    );
    for (const x of [record, inGroove(synthesiser)]) expect(causesOf(x)).toEqual([]);
  });
});

test.each([8000, 44_100, 192_000])(
  "at %d Hz a dropout and a repeat are found, beside a NaN",
  (sampleRate) => {
    const side = inGroove(tune(4, { sampleRate }));
    const x = withDropout(
      withJump(side, 3 * sampleRate, -Math.round(sampleRate / 0.75)),
      sampleRate,
      sampleRate / 50,
    );
    x[sampleRate / 2 + 1] = NaN;
    const spots = spotsOf(x, { sampleRate });
    expect(spots.map((spot) => spotSchema.parse(spot).cause).sort()).toEqual(["dropout", "repeat"]);
  },
);

test.each([1, 480, 3 * RATE])("%d samples of silence have no fault", (length) => {
  expect(causesOf(new Float64Array(length))).toEqual([]);
});

test("a chord whose partials cancel for a moment has no dropout", () => {
  const [clean] = makeDemoTransfer({ sampleRate: 16_000, musicSeconds: 30 }).clean;
  expect(causesOf(clean, { sampleRate: 16_000 })).toEqual([]);
});
