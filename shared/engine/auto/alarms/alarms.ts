/** Turns accepted candidates into alarms: one for each click, with the bumps that are its tail. */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { intersection, spanLength } from "../../basics/spans.ts";
import { BAND_REACH, type Band } from "../lanes/band.ts";
import { type Candidate, type Sighting, strongestNear } from "../search/candidates.ts";
import { detailOf, type PlacedPulse } from "./detail.ts";
import type { Outlier } from "../search/edge-clicks.ts";
import { SPAN } from "../../kernels/auto-sizes.ts";
import type { WorkingLane } from "../lanes/working-lane.ts";

/** What one stage accepted. The first stage has no band: it works on the lane itself. */
export interface Accepted {
  sightings: Sighting[];
  band?: Band;
}

interface Draft extends Span {
  pulses: PlacedPulse[];
  sighting: Sighting;
}

/** A waveform is cut where it falls below this share of what the music's own uncertainty hides. */
const NEGLIGIBLE = 0.1;

/** Where a candidate's waveform matters, in its own band. */
function extentOf({ pulses, wave, start, centre }: Candidate, negligible: number): Span {
  let [first, last] = [0, wave.length];
  while (first < last && !(Math.abs(wave[first]) > negligible)) first++;
  while (last > 0 && !(Math.abs(wave[last - 1]) > negligible)) last--;
  const extent = { start: last > 0 ? start + first : centre, end: start + last };
  for (const pulse of pulses) {
    extent.start = Math.min(extent.start, pulse.family === SPAN ? pulse.start : centre);
    extent.end = Math.max(extent.end, pulse.family === SPAN ? pulse.start + pulse.length : centre + 1);
  }
  return extent;
}

function draftOf(working: WorkingLane, sighting: Sighting, stage: number, band: Band | undefined): Draft {
  const { candidate } = sighting;
  const toBlock = (index: number): number => working.toBlock(band?.toParent(index) ?? index);
  // A cut in a low band's waveform would be a step, heard in every band.
  const hidden = band ? 0 : NEGLIGIBLE * candidate.uncertainty;
  const { start, end } = extentOf(candidate, Math.max(hidden, Math.sqrt(working.lane.noiseVariance)));
  const reach = band || working.band ? BAND_REACH : 0;
  const pulses = candidate.pulses.map(({ family, start, length, level }) => ({
    stage,
    family,
    start: toBlock(start),
    length,
    level,
  }));
  return { start: toBlock(start - reach), end: toBlock(end + reach), pulses, sighting };
}

/** At low sample rates a slow pulse's window can outlast `longest`, the limit of any alarm. */
export function alarmsOf(
  working: WorkingLane,
  channel: number,
  stages: Accepted[],
  longest: number,
): Alarm[] {
  const drafts = new Map<Sighting, Draft>();
  stages.forEach(({ sightings, band }, stage) => {
    for (const sighting of sightings) {
      const draft = draftOf(working, sighting, stage, band);
      const click = stage === 1 ? strongestNear(stages[0].sightings, sighting.position) : undefined;
      const owner = click && drafts.get(click);
      if (!owner) drafts.set(sighting, draft);
      else {
        owner.pulses.push(...draft.pulses);
        owner.start = Math.min(owner.start, draft.start);
        owner.end = Math.max(owner.end, draft.end);
      }
    }
  });
  const whole = { start: 0, end: spanLength(working.full.own) };
  return [...drafts.values()]
    .map((extent): Alarm => {
      const { pulses, sighting } = extent;
      const start = Math.max(extent.start, working.toBlock(sighting.position) - Math.floor(longest / 2));
      const span = intersection({ start, end: Math.min(extent.end, start + longest) }, whole);
      const alarm = plainAlarm(
        channel,
        { start: span.start, end: span.end, height: Math.sqrt(sighting.candidate.score) },
        sighting.probability,
      );
      alarm.detail = detailOf(pulses, span.start);
      return alarm;
    })
    .filter((alarm) => spanLength(alarm) > 0);
}

/** An alarm without detail, which is interpolated. */
export function plainAlarm(channel: number, { start, end, height }: Outlier, probability: number): Alarm {
  const confidence = Math.round(probability * 1000) / 1000;
  return { channel, start, end, score: height, confidence, origin: "method", state: "active" };
}
