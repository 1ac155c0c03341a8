/** From the networks' odds, the rules that move them and the sensitivity, to what is repaired. */
import type { Alarm } from "../../../contract/alarm.ts";
import { sensitivity as sensitivityParameter, thresholdFactor } from "../../detect/sensitivity.ts";
import type { Sighting } from "../search/candidates.ts";
import type { Survey } from "../search/survey.ts";
import { withBurstsJoined } from "./bursts.ts";
import type { loadJudges } from "./judge.ts";
import { probabilityOf } from "./network.ts";
import { withWearRaised } from "./wear.ts";

/** The ends of the sensitivity's range move the odds at which a candidate is accepted by e to this power. */
const LOG_ODDS_RANGE = 6;
const LEAST_SCORE = 6;
/**
 * Past this score the networks have seen little, and one missed click costs up to four grades, where an attack that
 * loses its first millisecond seldom costs one. So the odds grow as the score to this power.
 */
const GLARING = { score: 1e6, power: 0.5 };
/** Among many sharp-edged clicks a doubtful one is faint, and costs less if it stays than an attack does if it goes. */
const DOUBT_AMONG_SPANS = 0.6;
/** Doubtful alarms are music more often than not, unless one in their block passes these log odds. */
const VOUCHING_LOG_ODDS = 1.4;

/** The log odds from which a candidate is accepted. */
const leastLogOdds = (sensitivity: number): number =>
  LOG_ODDS_RANGE * (1 - sensitivity / sensitivityParameter.default);

export function withLoneDoubtsDisabled(alarms: Alarm[], sensitivity: number): Alarm[] {
  const least = probabilityOf(Math.min(leastLogOdds(sensitivity), 0) + VOUCHING_LOG_ODDS);
  const vouches = ({ state, detail, confidence = 0 }: Alarm): boolean =>
    state === "active" && (!detail || confidence > least);
  return alarms.some(vouches) ? alarms : alarms.map((alarm) => ({ ...alarm, state: "disabled" }));
}

export function accepted(sightings: Sighting[], sensitivity: number): Sighting[] {
  const least = probabilityOf(leastLogOdds(sensitivity));
  const leastScore = LEAST_SCORE * thresholdFactor(sensitivity) ** 6;
  return sightings.filter(
    ({ probability, candidate }) => probability > least && candidate.score > leastScore,
  );
}

export function judgeClicks(
  judge: ReturnType<typeof loadJudges>,
  { candidates, onlySpans }: Survey,
): Sighting[] {
  const judged = candidates.map(
    ({ features, score }) =>
      judge.inCompany(features) + GLARING.power * Math.log(Math.max(1, score / GLARING.score)),
  );
  const logOdds = onlySpans
    ? judged.map((odds) => odds - DOUBT_AMONG_SPANS)
    : withWearRaised(candidates, withBurstsJoined(candidates, judged));
  return candidates.map((candidate, i) => ({
    candidate,
    position: candidate.centre,
    probability: probabilityOf(logOdds[i]),
  }));
}
