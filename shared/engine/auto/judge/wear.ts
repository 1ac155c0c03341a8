/**
 * A worn groove ticks at every crest of a loud note, and the networks take that for the voice's own pulses. But those
 * are alike from one period to the next, and wear's are narrow and each their own.
 */
import { firstWhere } from "../../basics/spans.ts";
import { PERIOD_ECHO_AFTER, PERIOD_ECHO_BEFORE, SPREAD } from "../../kernels/auto-features.ts";
import { viewOf } from "../../kernels/kernels.ts";
import type { Candidate } from "../search/candidates.ts";

/** A tick has this score, its energy lies in fewer samples than this, and less than this share of it comes again. */
const TICK = { score: 30, spread: 9, echo: 0.85 };
/** Wear has this many within so many samples either side, which is 100 a second. */
const CROWD = { count: 50, reach: 12_000 };
/** And a worn disc has at least this many clicks, of these log odds, in a block. */
const SURE = { count: 5, logOdds: 2 };
const WEAR_LOG_ODDS = 6;

function isTick({ score, features }: Candidate): boolean {
  if (score < TICK.score) return false;
  const own = viewOf(Float32Array, features, PERIOD_ECHO_AFTER + 1);
  return (
    own[SPREAD] < Math.log(TICK.spread) &&
    Math.min(own[PERIOD_ECHO_BEFORE], own[PERIOD_ECHO_AFTER]) < TICK.echo
  );
}

/** The candidates' log odds, raised for wear's ticks. They are in order of time. */
export function withWearRaised(candidates: Candidate[], logOdds: number[]): number[] {
  if (logOdds.filter((odds) => odds > SURE.logOdds).length < SURE.count) return logOdds;
  const isDoubted = candidates.map((candidate, i) => logOdds[i] < 0 && isTick(candidate));
  const places = candidates.filter((_, i) => isDoubted[i]).map(({ centre }) => centre);
  const countUpTo = (end: number): number => firstWhere(places, (place) => place > end);
  const isCrowded = ({ centre }: Candidate): boolean =>
    countUpTo(centre + CROWD.reach) - countUpTo(centre - CROWD.reach) >= CROWD.count;
  return logOdds.map((odds, i) => (isDoubted[i] && isCrowded(candidates[i]) ? odds + WEAR_LOG_ODDS : odds));
}
