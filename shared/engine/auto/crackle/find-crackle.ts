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

export const USUAL_CRACKLE = 50;
/** The ends of the setting's range add this much to a run's merit, and take it away. */
const MOST_ALLOWANCE = 3;
/** The alarms round a run's peak get every pass, if that is higher than this. */
const REFINED_PEAK = 10;
/** Hiss has peaks of this strength too, so that much of each run's stays. */
const TRACE = 0.02;
/** A run on one wall of a mono disc is also solved as a burst, if it is this short and has this peak. With no second witness, that takes music. */
const SOLVED = { ms: 55, peak: 0.3 };

/** Of equal length, and none longer than `longest`. */
function piecesOf(span: Span, longest: number): Span[] {
  const count = Math.max(0, Math.ceil(spanLength(span) / longest));
  const cut = (piece: number): number => span.start + Math.round((piece * spanLength(span)) / count);
  return Array.from({ length: count }, (_, piece) => ({ start: cut(piece), end: cut(piece + 1) }));
}

/** `partners` are the runs of the other channel of the pair. */
function isOnOneWall(
  { block, left }: Inspected,
  channel: number,
  run: Run,
  partners: Run[] | undefined,
): boolean {
  if (run.peak < SOLVED.peak || spanLength(run) > msToSamples(SOLVED.ms, block.sampleRate)) return false;
  if (!partners || partners.some((other) => overlaps(other, run))) return false;
  const whole = { start: 0, end: left[channel].length };
  const sides = [-1, 1].map((side) => intersection(shifted(run, side * spanLength(run)), whole));
  return wallGainOf(left[channel], left[channel ^ 1], sides) !== undefined;
}

export function findCrackle(inspected: Inspected, { crackle }: { crackle: number }): Alarm[] {
  if (crackle === 0) return [];
  const { block, wanted, channels } = inspected;
  const allowance = MOST_ALLOWANCE * (crackle / USUAL_CRACKLE - 1);
  // Merit grows as half the log of strength.
  const eased = (strength: number): number => strength * Math.exp(-2 * allowance);
  const longest = longestAlarm(block.sampleRate, "crackle") - 1;
  const walls = inspected.evidence().map((each) => damageIn(inspected, each, allowance));
  return channels.flatMap((channel, side) =>
    walls[side].flatMap((run) => {
      const isSolved = isOnOneWall(inspected, channel, run, walls[1 - side]);
      const depth = isSolved ? 1 : Math.max(0, 1 - Math.sqrt(eased(TRACE) / run.peak));
      const isRefined = (piece: Span): boolean =>
        run.peak > eased(REFINED_PEAK) &&
        overlaps(widened(piece, longest / 2), { start: run.peakAt, end: run.peakAt + 1 });
      return piecesOf(intersection(run, wanted), longest).map(({ start, end }): Alarm => ({
        channel,
        start,
        end,
        kind: "crackle",
        score: Math.sqrt(run.peak),
        confidence: Math.round(1000 * run.probability) / 1000,
        origin: "method",
        state: "active",
        detail: crackleDetail({
          passes: isRefined({ start, end }) ? MOST_PASSES : 1,
          depth,
          isSolved,
          fadesIn: start === run.start,
          fadesOut: end === run.end,
        }),
      }));
    }),
  );
}
