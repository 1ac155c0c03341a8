/** A crack is not stored as a whole: its turns are known by their spacing. */
import type { ChannelSpan, DamageKind } from "../../../contract/alarm.ts";
import { byPosition } from "../../basics/spans.ts";

/** From a 33 played a fifth slow to the fastest of the early discs. */
export const RPM = { min: 26, max: 100 };
/** How far wow, and a crack that does not run straight to the centre, move a turn from where it is due. */
export const SLIP_SECONDS = 0.008;
/** A person's mark starts only roughly where the turn does. */
const ROUGH_SECONDS = 0.03;
/** A search goes on over this many turns that it cannot find. */
export const MOST_MISSING = 8;
/** A series goes on over more, since a person may delete a run of turns. */
const MOST_ROUNDS_APART = 32;
/** Doubt grows as the root of the rounds since the last turn, up to this factor. */
const MOST_DOUBT = 3;
/** The period is that of the latest turns, since the speed drifts over a side. */
const RECENT_TURNS = 8;
/** Periods within this share are one, which is followed from so many pairs of turns. */
const TRIED = { share: 0.02, pairs: 3 };
const USUAL_RPM = [
  { min: 32.3, max: 34.3 },
  { min: 43.6, max: 46.4 },
  { min: 74, max: 82 },
];
/** A chain at an odd speed that fills less than this share of its rounds yields to a usual one of this share of its worth. */
const ODD = { filled: 0.75, yieldsTo: 0.4 };

export interface Series<T> {
  /** Undefined for a lone turn. */
  rpm: number | undefined;
  /** In order. Each holds the alarms of one turn: one a channel, or the pieces of one that was split. */
  turns: T[][];
}

interface Link {
  index: number;
  round: number;
  /** 1, or down to a half for a turn that is far from where it was due. */
  worth: number;
}

interface Chain {
  indices: number[];
  rpm: number;
  worth: number;
  /** The share of its rounds that have a turn. */
  filled: number;
}

/** Alarms that only overlap stay apart: one crack's tail may ring on under another's blow. */
function turnsOf<T extends ChannelSpan>(alarms: T[], rough: number): T[][] {
  const turns: T[][] = [];
  const byEnd = new Map<string, T[]>();
  for (const alarm of alarms.toSorted(byPosition)) {
    const last = turns.at(-1);
    const beside = last && alarm.start - last[0].start <= rough ? last : undefined;
    const turn = byEnd.get(`${alarm.channel} ${alarm.start}`) ?? beside ?? [];
    if (turn.length === 0) turns.push(turn);
    turn.push(alarm);
    byEnd.set(`${alarm.channel} ${alarm.end}`, turn);
  }
  return turns;
}

function nearestTo(times: number[], due: number): number {
  let [low, high] = [0, times.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] < due) low = middle;
    else high = middle;
  }
  return due - times[low] < times[high] - due ? low : high;
}

/** Adds turns past the last of `links`, which may run forwards or backwards in time. Times are in seconds. */
function extend(times: number[], links: Link[]): void {
  for (let rounds = 1; rounds <= MOST_ROUNDS_APART; rounds++) {
    const [from, last] = [links[Math.max(0, links.length - RECENT_TURNS)], links[links.length - 1]];
    const step = (times[last.index] - times[from.index]) / Math.abs(last.round - from.round);
    const due = times[last.index] + rounds * step;
    const index = nearestTo(times, due);
    const [error, allowed] = [
      Math.abs(times[index] - due),
      ROUGH_SECONDS * Math.min(MOST_DOUBT, Math.sqrt(rounds)),
    ];
    if (error > allowed || index === last.index) continue;
    const worth = 1 - Math.max(0, error - SLIP_SECONDS) / allowed / 2;
    links.push({ index, round: last.round + rounds * Math.sign(step), worth });
    rounds = 0;
  }
}

/** Goes both ways from two turns that are taken to be one round apart. */
function chainThrough(times: number[], first: number, second: number): Chain {
  const links = [first, second].map((index, round) => ({ index, round, worth: 1 }));
  extend(times, links);
  extend(times, links.reverse());
  const [latest, earliest] = [links[0], links[links.length - 1]];
  const rounds = latest.round - earliest.round;
  return {
    indices: links.map(({ index }) => index).reverse(),
    rpm: (60 * rounds) / (times[latest.index] - times[earliest.index]),
    worth: links.reduce((sum, { worth }) => sum + worth, 0),
    filled: links.length / (rounds + 1),
  };
}

/** Any turn may be missing, so the two neighbours that give the true period may be anywhere. */
function chainsIn(times: number[]): Chain[] {
  const byPeriod = new Map<number, Chain[]>();
  for (let first = 0; first < times.length; first++) {
    for (let second = first + 1; times[second] - times[first] <= 60 / RPM.min; second++) {
      const period = times[second] - times[first];
      if (period < 60 / RPM.max) continue;
      const key = Math.round(Math.log(period) / TRIED.share);
      const tried = byPeriod.get(key) ?? [];
      if (tried.length < TRIED.pairs && !tried.some(({ indices }) => indices.includes(first)))
        byPeriod.set(key, [...tried, chainThrough(times, first, second)]);
    }
  }
  return [...byPeriod.values()].flat();
}

/** Two cracks a third of a turn apart also fit three times the speed, with every third turn missing. */
function bestOf(chains: Chain[]): Chain | undefined {
  const ranked = chains.toSorted((a, b) => b.worth - a.worth || b.filled - a.filled);
  const usual = ranked.find(({ rpm }) => USUAL_RPM.some(({ min, max }) => rpm >= min && rpm <= max));
  const [best] = ranked;
  return usual && best.filled < ODD.filled && usual.worth >= ODD.yieldsTo * best.worth ? usual : best;
}

/** Groups the alarms of the kind `crack`, whatever their state, in the order of their first turns. */
export function seriesOf<T extends ChannelSpan & { kind?: DamageKind }>(
  alarms: T[],
  sampleRate: number,
): Series<T>[] {
  let free = turnsOf(
    alarms.filter(({ kind }) => kind === "crack"),
    ROUGH_SECONDS * sampleRate,
  );
  const found: Series<T>[] = [];
  for (;;) {
    const chain = bestOf(chainsIn(free.map(([{ start }]) => start / sampleRate)));
    if (!chain) break;
    const taken = new Set(chain.indices);
    found.push({ rpm: chain.rpm, turns: free.filter((_, i) => taken.has(i)) });
    free = free.filter((_, i) => !taken.has(i));
  }
  return [...found, ...free.map((turn) => ({ rpm: undefined, turns: [turn] }))].sort((a, b) =>
    byPosition(a.turns[0][0], b.turns[0][0]),
  );
}
