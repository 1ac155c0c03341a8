/** Blows that come once a turn. */
import { firstWhere } from "../../basics/spans.ts";
import type { Blow } from "../sketch/blows.ts";
import { RPM, SLIP_SECONDS } from "./series.ts";

export const FEWEST_TURNS = 3;
/** Loud music hides a turn now and then. */
const MOST_MISSING = 2;
/** In power, from one turn to the next. */
const UNLIKE = 12;
/** Of the blows in any second, only the greatest and the briefest few can be a crack's. */
const MOST_A_SECOND = 6;

export interface Chain {
  /** In cells. */
  period: number;
  /** One for each turn from the first to the last, unless it was not seen. */
  blows: (Blow | undefined)[];
  /** Its blows, less half for each that is missing. */
  worth: number;
}

export const areAlike = (a: Blow, b: Blow): boolean => a.size < UNLIKE * b.size && b.size < UNLIKE * a.size;

export function strongest(blows: Blow[], rate: number): Blow[] {
  return blows.filter(({ at, size, briefness }) => {
    const from = firstWhere(blows, (blow) => blow.at > at - rate / 2);
    const to = firstWhere(blows, (blow) => blow.at > at + rate / 2);
    const near = blows.slice(from, to);
    const [greater, briefer] = [
      near.filter((blow) => blow.size > size),
      near.filter((blow) => blow.briefness > briefness),
    ];
    return Math.min(greater.length, briefer.length) < MOST_A_SECOND;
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
      if (areAlike(blows[i], last)) next = blows[i];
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
    worth: blows.reduce((sum, blow) => sum + (blow ? 1 : -0.5), 0),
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
