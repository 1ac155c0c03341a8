import { describe, expect, test } from "vitest";
import { seriesOf } from "../../../../shared/engine/damage/crack/series.ts";
import { seededRandom } from "../../../../shared/engine/dsp/random.ts";

const RATE = 48_000;
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Starts are even and ends odd, so that no two touch by chance. */
function turnAt(seconds, channel = 0) {
  const start = 2 * Math.round((seconds * RATE) / 2);
  return { channel, start, end: start + 0.4 * RATE + 1, kind: "crack" };
}

const summaryOf = (alarms) => seriesOf(alarms, RATE).map(({ rpm, turns }) => [turns.length, rpm]);

describe.each([33.33, 45, 78.26])("at %d rpm", (rpm) => {
  const speed = expect.closeTo(rpm, 0);
  const crackOf = (rounds, random, phase = 0) =>
    rounds.map((round) => turnAt(1 + ((round + phase) * 60) / rpm + 0.002 * (random.uniform() - 0.5)));

  function someRounds(count, share, random) {
    const pair = Math.floor((count - 1) * random.uniform());
    return upTo(count).filter((round) => round === pair || round === pair + 1 || random.uniform() < share);
  }

  test("any of a crack's turns, with two neighbours among them, are one series", () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 500; trial++) {
      const rounds = someRounds(3 + (trial % 30), random.uniform(), random);
      expect(summaryOf(crackOf(rounds, random)), rounds.join()).toEqual([[rounds.length, speed]]);
    }
  });

  test("two cracks whose turns alternate stay two, with turns missing", () => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 300; trial++) {
      // Half a turn apart, they cannot be told from one crack at twice the speed.
      const phase = 0.12 + 0.3 * random.uniform() + (trial % 2) * 0.46;
      const cracks = [0, phase].map((each) =>
        crackOf(someRounds(8 + (trial % 20), 0.8, random), random, each),
      );
      const found = seriesOf(cracks.flat(), RATE).map((series) => [series.turns.flat(), series.rpm]);
      expect(found, `phase ${phase}`).toEqual(
        cracks.toSorted((a, b) => a[0].start - b[0].start).map((turns) => [turns, speed]),
      );
    }
  });

  test("the pieces of a split turn are one turn, in either channel", () => {
    const left = crackOf(upTo(5), seededRandom(3));
    const alarms = [...left, ...left.map((turn) => ({ ...turn, channel: 1 }))];
    for (const [i, turn] of alarms.entries()) {
      const edges = [turn.start, turn.start + 100, turn.start + 9000, turn.end];
      const pieces = upTo(3).map((k) => ({ ...turn, start: edges[k], end: edges[k + 1] }));
      expect(summaryOf(alarms.toSpliced(i, 1, ...pieces))).toEqual([[5, speed]]);
    }
  });
});

test.each([60, 90])("a crack at an unusual %d rpm stays whole without its second turn", (rpm) => {
  const alarms = [0, 2, 3, 4, 5, 6].map((round) => turnAt((round * 60) / rpm));
  expect(summaryOf(alarms)).toEqual([[6, expect.closeTo(rpm, 1)]]);
});

test("a turn that keeps no time with a crack stands alone", () => {
  const alarms = [1, 2, 2.4, 3, 4].map((seconds) => turnAt(seconds));
  expect(summaryOf(alarms)).toEqual([
    [4, 60],
    [1, undefined],
  ]);
});
