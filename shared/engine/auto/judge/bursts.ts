/** A long click is found in parts. One part may look like an attack, because the next is heard as the note after it. */
import type { Span } from "../../../contract/alarm.ts";
import { overlaps, widened } from "../../basics/spans.ts";
import type { Candidate } from "../search/candidates.ts";

type Part = Pick<Candidate, "start" | "wave" | "score">;

const SURE_LOG_ODDS = 3;
const GAINED_LOG_ODDS = 4;
/** Samples between the parts of one click. */
const GAP = 64;
/** A fainter candidate beside a click is more often a flaw of that click's fit. */
const LEAST_SCORE = 200;
/** A speck on a loud attack says nothing of the attack. */
const MOST_SCORE_RATIO = 30;

const spanOf = ({ start, wave }: Part): Span => ({ start, end: start + wave.length });

/** Raises the log odds of each clear candidate that adjoins a sure click. The candidates are in order of time. */
export function withBurstsJoined(candidates: Part[], logOdds: number[]): number[] {
  const vouchesFor = (other: number, part: Part): boolean =>
    logOdds[other] > SURE_LOG_ODDS &&
    MOST_SCORE_RATIO * candidates[other].score > part.score &&
    overlaps(widened(spanOf(part), GAP), spanOf(candidates[other]));
  return candidates.map((part, i) =>
    part.score > LEAST_SCORE && (vouchesFor(i - 1, part) || vouchesFor(i + 1, part))
      ? logOdds[i] + GAINED_LOG_ODDS
      : logOdds[i],
  );
}
