/** A clear, lone bump that the judge takes for music is marked for a person, and not repaired. */
import type { Alarm } from "../../../contract/alarm.ts";
import type { Kernels } from "../../kernels/kernels.ts";
import { overlaps, spanLength } from "../../basics/spans.ts";
import { plainAlarm } from "./alarms.ts";
import type { Sighting } from "../search/candidates.ts";
import type { BandSurvey } from "../search/survey.ts";
import type { WorkingLane } from "../lanes/working-lane.ts";

const CLEAR_SCORE = 1000;
/** More clear bumps than this in a block are a rhythm or a pitch. */
const MOST = 4;
/** A mark covers where the waveform is above this share of its peak. */
const VISIBLE = 0.05;

/** `judged` are the survey's sightings with their probabilities; `alarms` are the channel's others. */
export function markDoubtfulBumps(
  kernels: Kernels,
  working: WorkingLane,
  channel: number,
  { band, address }: BandSurvey,
  judged: Sighting[],
  alarms: Alarm[],
): Alarm[] {
  const clear = judged.filter(
    ({ candidate }) => candidate.score > CLEAR_SCORE && kernels.isUndisturbed(address, candidate.centre),
  );
  if (clear.length > MOST) return [];
  const marks: Alarm[] = [];
  for (const { candidate, probability } of clear) {
    const least = VISIBLE * Math.max(...candidate.wave.map(Math.abs));
    const shows = (value: number): boolean => Math.abs(value) > least;
    const [start, end] = [candidate.wave.findIndex(shows) - 1, candidate.wave.findLastIndex(shows) + 2].map(
      (t) => working.toBlock(band.toParent(candidate.start + t)),
    );
    const span = { start, end };
    // Music that is cut off looks like a bump.
    if (start <= 0 || end >= spanLength(working.full.own)) continue;
    if ([...alarms, ...marks].some((alarm) => overlaps(alarm, span))) continue;
    marks.push({
      ...plainAlarm(channel, { ...span, height: Math.sqrt(candidate.score) }, probability),
      state: "disabled",
    });
  }
  return marks;
}
