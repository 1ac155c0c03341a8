/** A crack is not stored as a whole: its turns are known by their spacing. */
import type { ChannelSpan, DamageKind } from "../../../contract/alarm.ts";
import { byPosition } from "../../basics/spans.ts";

/** From a 33 played a fifth slow to the fastest of the early discs. */
export const RPM = { min: 26, max: 100 };
/** How far wow, and a crack that does not run straight to the centre, move a turn from where it is due. */
export const SLIP_SECONDS = 0.008;
/** A person's mark starts only roughly where the turn does. */
const ROUGH_SECONDS = 0.03;
/** A series goes on over this many turns that have no alarm. */
export const MOST_MISSING = 8;
/** The period is that of the latest turns, since the speed drifts over a side. */
const RECENT_TURNS = 8;

export interface Series<T> {
  /** Undefined for a lone turn. */
  rpm: number | undefined;
  /** In order. Each holds the alarms of one turn, one a channel. */
  turns: T[][];
}

interface Chain {
  /** Indices of turns, and how many times the disc has gone round since the first. */
  links: { index: number; round: number }[];
  missing: number;
}

function turnsOf<T extends ChannelSpan>(alarms: T[], rough: number): T[][] {
  const turns: T[][] = [];
  for (const alarm of alarms.toSorted(byPosition)) {
    const last = turns.at(-1);
    const joins = last?.every(
      ({ channel, start }) => channel !== alarm.channel && alarm.start - start <= rough,
    );
    if (last && joins) last.push(alarm);
    else turns.push([alarm]);
  }
  return turns;
}

/** Goes on from two turns that are taken to be one round apart. */
function follow(times: number[], first: number, second: number, rough: number): Chain {
  const links = [first, second].map((index, round) => ({ index, round }));
  for (let index = second + 1; index < times.length; index++) {
    const [from, last] = [links[Math.max(0, links.length - RECENT_TURNS)], links[links.length - 1]];
    const period = (times[last.index] - times[from.index]) / (last.round - from.round);
    const elapsed = times[index] - times[last.index];
    const rounds = Math.round(elapsed / period);
    if (rounds > MOST_MISSING + 1) break;
    if (rounds > 0 && Math.abs(elapsed - rounds * period) <= rough * Math.sqrt(rounds))
      links.push({ index, round: last.round + rounds });
  }
  return { links, missing: links[links.length - 1].round + 1 - links.length };
}

/** The best chain from the first of `times`. Half the true period finds as many turns, but misses every other. */
function chainFromFirst(times: number[], sampleRate: number): Chain {
  const worth = ({ links, missing }: Chain): number => links.length - missing / 2;
  let best: Chain = { links: [{ index: 0, round: 0 }], missing: 0 };
  for (let second = 1; second < times.length; second++) {
    const rpm = (60 * sampleRate) / (times[second] - times[0]);
    if (rpm < RPM.min) break;
    if (rpm > RPM.max) continue;
    const chain = follow(times, 0, second, ROUGH_SECONDS * sampleRate);
    if (worth(chain) > worth(best)) best = chain;
  }
  return best;
}

/** Groups the alarms of the kind `crack`, whatever their state, in the order of their first turns. */
export function seriesOf<T extends ChannelSpan & { kind?: DamageKind }>(
  alarms: T[],
  sampleRate: number,
): Series<T>[] {
  const rough = ROUGH_SECONDS * sampleRate;
  let free = turnsOf(
    alarms.filter(({ kind }) => kind === "crack"),
    rough,
  );
  const found: { period: number; turns: T[][] }[] = [];
  while (free.length > 0) {
    const times = free.map(([{ start }]) => start);
    const { links } = chainFromFirst(times, sampleRate);
    const last = links[links.length - 1];
    const taken = new Set(links.map(({ index }) => index));
    found.push({
      period: (times[last.index] - times[0]) / last.round,
      turns: free.filter((_, i) => taken.has(i)),
    });
    free = free.filter((_, i) => !taken.has(i));
  }
  return withoutStrays(found, rough).map(({ period, turns }) => ({
    rpm: turns.length > 1 ? (60 * sampleRate) / period : undefined,
    turns,
  }));
}

/** A crack starts faintly, so its second turn may lack an alarm. The first then joins the series that it leads to. */
function withoutStrays<S extends { period: number; turns: ChannelSpan[][] }>(found: S[], rough: number): S[] {
  const leadsTo = (stray: S, { period, turns }: S): boolean => {
    if (turns.length <= stray.turns.length) return false;
    return stray.turns.every(([{ start }]) => {
      const elapsed = turns[0][0].start - start;
      const rounds = Math.round(elapsed / period);
      const isNear = rounds > 0 && rounds <= MOST_MISSING + 1;
      return isNear && Math.abs(elapsed - rounds * period) <= rough * Math.sqrt(rounds);
    });
  };
  const kept: S[] = [];
  for (const series of found.toReversed()) {
    const longer = kept.find((later) => leadsTo(series, later));
    if (longer) longer.turns.unshift(...series.turns);
    else kept.unshift(series);
  }
  return kept;
}
