/** Turns the crackle network's evidence into alarms, so that music which needs no repair keeps every bit. */
import { type Alarm, longestAlarm, type Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { intersection, overlaps, shifted, spanLength, widened } from "../../basics/spans.ts";
import { wallGainOf } from "../../damage/burst/other-wall.ts";
import type { Inspected } from "../../damage/crackle/crackle.ts";
import { crackleDetail } from "../../damage/crackle/detail.ts";
import { MOST_PASSES } from "../../damage/crackle/pass.ts";
import { damageIn } from "./damage.ts";
import type { Run } from "./runs.ts";

export const T = {
  faint: 0.005,
  lone: 3.2,
  worn: -1,
  refine: 3,
  company: 5,
  near: 0.3,
  nearPlain: 1.8,
  core: 1e-3,
  all: 0,
  spy: undefined,
  runs: undefined,
  trace: 0.02,
  range: 3,
  many: 30,
  plain: 0.7,
  much: 0.1,
  plainBar: 4,
  few: 1,
  anyNear: 0,
  solve: 10,
  wall: 0.3,
  sd: 1,
};

export const USUAL_CRACKLE = 50;
/** A burst's solver is quick up to this length. */
const LONGEST_SOLVED_MS = 55;

/** Of equal length, and none longer than `longest`. */
function piecesOf(span: Span, longest: number): Span[] {
  const count = Math.max(0, Math.ceil(spanLength(span) / longest));
  const cut = (piece: number): number => span.start + Math.round((piece * spanLength(span)) / count);
  return Array.from({ length: count }, (_, piece) => ({ start: cut(piece), end: cut(piece + 1) }));
}

/** `partners` are the runs of the other channel of the pair. */
function isWorthSolving(
  { block, left }: Inspected,
  channel: number,
  run: Run,
  partners: Run[] | undefined,
): boolean {
  if (run.peak < T.wall || spanLength(run) > msToSamples(LONGEST_SOLVED_MS, block.sampleRate)) return false;
  if (run.peak > T.solve) return true;
  if (!partners || partners.some((other) => overlaps(other, run))) return false;
  const whole = { start: 0, end: left[channel].length };
  const sides = [-1, 1].map((side) => intersection(shifted(run, side * spanLength(run)), whole));
  return wallGainOf(left[channel], left[channel ^ 1], sides) !== undefined;
}

export function findCrackle(inspected: Inspected, { crackle }: { crackle: number }): Alarm[] {
  if (crackle === 0) return [];
  T.spy?.(inspected);
  const { block, wanted, channels } = inspected;
  const allowance = T.range * (crackle / USUAL_CRACKLE - 1);
  const eased = (strength: number): number => strength * Math.exp(-2 * allowance);
  const longest = longestAlarm(block.sampleRate, "crackle") - 1;
  const walls = inspected
    .evidence()
    .map((each) =>
      T.all
        ? [{ ...widened(inspected.wanted, 999), peak: 1e9, probability: 1 }]
        : damageIn(inspected, each, allowance),
    );
  return channels.flatMap((channel, side) =>
    walls[side].flatMap((run) => {
      const isSolved = isWorthSolving(inspected, channel, run, walls[1 - side]);
      const handling = {
        passes: T.all || (run.peak > eased(T.refine) ? MOST_PASSES : 1),
        depth: isSolved ? T.sd : Math.max(0, 1 - Math.sqrt(eased(T.trace) / run.peak)),
        isSolved,
      };
      return piecesOf(intersection(run, wanted), longest).map(({ start, end }): Alarm => ({
        channel,
        start,
        end,
        kind: "crackle",
        score: Math.sqrt(run.peak),
        confidence: Math.round(1000 * run.probability) / 1000,
        origin: "method",
        state: "active",
        detail: crackleDetail({ ...handling, fadesIn: start === run.start, fadesOut: end === run.end }),
      }));
    }),
  );
}
