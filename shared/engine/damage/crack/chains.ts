/** Blows that come once a turn. */
import { firstWhere } from "../../basics/spans.ts";
import { median } from "../../dsp/statistics.ts";
import type { Blow } from "../sketch/blows.ts";
import { RPM, SLIP_SECONDS } from "./series.ts";

export const FEWEST_TURNS = 3;
/** Loud music hides a turn now and then. */
const MOST_MISSING = 2;
/** In power, from one turn to the next. */
const UNLIKE = 12;
/** Of the blows in any second, only the greatest few can be a crack's. */
const MOST_A_SECOND = 3;
/** No turn is placed more exactly than this. */
const EXACT_SECONDS = 0.0015;
/** In log odds: a turn that was not seen, and a speed at which discs are played, or are not. */
const ODDS = { missing: -1.5, usualSpeed: 1, otherSpeed: -3 };
const USUAL_RPM = [
  [32.5, 34.2],
  [43.9, 46.1],
  [68, 90],
];

export interface Chain {
  /** In cells. */
  period: number;
  /** One for each turn from the first to the last, unless it was not seen. */
  blows: (Blow | undefined)[];
}

export const areAlike = (a: Blow, b: Blow): boolean => a.size < UNLIKE * b.size && b.size < UNLIKE * a.size;

export function strongest(blows: Blow[], rate: number): Blow[] {
  return blows.filter(({ at, size }) => {
    let greater = 0;
    for (let i = firstWhere(blows, (blow) => blow.at > at - rate / 2); blows[i]?.at <= at + rate / 2; i++)
      if (blows[i].size > size) greater++;
    return greater < MOST_A_SECOND;
  });
}

/** What follows `from`, turn by turn, ending with a blow. A negative period goes back in time. */
function turnsAfter(
  blows: Blow[],
  from: Blow,
  period: number,
  rate: number,
  mostMissing: number,
): Chain["blows"] {
  const turns: Chain["blows"] = [];
  let pace = period;
  for (let last = from, rounds = 1; rounds <= mostMissing + 1;) {
    const due = last.at + rounds * pace;
    const leeway = SLIP_SECONDS * rate * Math.sqrt(rounds);
    let next: Blow | undefined;
    for (let i = firstWhere(blows, ({ at }) => at >= due - leeway); blows[i]?.at <= due + leeway; i++) {
      const isNearer = !next || Math.abs(blows[i].at - due) < Math.abs(next.at - due);
      if (isNearer && areAlike(blows[i], last)) next = blows[i];
    }
    if (next) {
      turns.push(...new Array<undefined>(rounds - 1), next);
      pace = (next.at - from.at + period) / (turns.length + 1);
    }
    [last, rounds] = next ? [next, 1] : [last, rounds + 1];
  }
  return turns;
}

/** The first and the last of `blows` were seen. `period` stands if they are the same. */
function chainOf(blows: Chain["blows"], period: number): Chain {
  const [first, last] = [blows[0], blows[blows.length - 1]] as Blow[];
  return {
    period: first === last ? period : (last.at - first.at) / (blows.length - 1),
    blows,
  };
}

/** Both ways from a blow that is known to be a turn. */
export function chainThrough(
  blows: Blow[],
  known: Blow,
  period: number,
  rate: number,
  mostMissing = MOST_MISSING,
): Chain {
  const [before, after] = [-period, period].map((step) => turnsAfter(blows, known, step, rate, mostMissing));
  return chainOf([...before.toReversed(), known, ...after], period);
}

export const seenIn = ({ blows }: Chain): Blow[] => blows.filter((blow) => blow !== undefined);

/**
 * The log odds against so many of `all`, which lie in `cells` cells, falling so nearly in step by chance. If λ like
 * blows come in a cell, one comes within d of where it is due with probability 2λd, and any two may start a chain.
 */
export function oddsOf(chain: Chain, all: Blow[], cells: number, rate: number): number {
  const seen = seenIn(chain);
  const size = median(seen.map((blow) => blow.size));
  const alike = Math.max(seen.length, all.filter((blow) => blow.size * UNLIKE > size).length);
  const density = Math.max(1, alike - seen.length + 1) / cells;
  const chances = seen.slice(1).map(({ at }, k) => {
    const elapsed = at - seen[k].at;
    const slip = Math.abs(elapsed - Math.round(elapsed / chain.period) * chain.period);
    return Math.log(Math.min(1, 2 * density * (slip + EXACT_SECONDS * rate)));
  });
  // The period was fitted, which makes one of the links certain.
  const inStep = -chances.reduce((sum, chance) => sum + chance, 0) * (1 - 1 / chances.length);
  const tries = alike * Math.max(1, density * 60 * rate * (1 / RPM.min - 1 / RPM.max));
  const rpm = (60 * rate) / chain.period;
  const speed = USUAL_RPM.some(([low, high]) => rpm > low && rpm < high) ? ODDS.usualSpeed : ODDS.otherSpeed;
  return inStep - Math.log(tries) + ODDS.missing * (chain.blows.length - seen.length) + speed;
}

/** They may share blows: every other turn of a 78 is a chain too. */
export function chainsAmong(all: Blow[], rate: number): Chain[] {
  const blows = strongest(all, rate);
  const chains: Chain[] = [];
  const followers = new Map<Blow, Set<Blow | undefined>>(blows.map((blow) => [blow, new Set()]));
  for (const [i, first] of blows.entries()) {
    for (const second of blows.slice(i + 1)) {
      const rpm = (60 * rate) / (second.at - first.at);
      if (rpm < RPM.min) break;
      if (rpm > RPM.max || !areAlike(first, second) || followers.get(first)?.has(second)) continue;
      const period = second.at - first.at;
      const chain = chainOf(
        [first, second, ...turnsAfter(blows, second, period, rate, MOST_MISSING)],
        period,
      );
      chain.blows.forEach((blow, k) => blow && followers.get(blow)?.add(chain.blows[k + 1]));
      if (seenIn(chain).length >= FEWEST_TURNS) chains.push(chain);
    }
  }
  return chains;
}
