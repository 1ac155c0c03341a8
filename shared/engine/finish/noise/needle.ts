/** Where the needle drops and lifts, and where the music lies between them. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import { hull, joinSpans } from "../../basics/spans.ts";
import { layoutOf } from "./side/layout.ts";
import type { Lull } from "./side/lulls.ts";
import { HOPS_A_CELL, surveyOf } from "./side/survey.ts";

/** In frames. */
export interface Needle {
  drop: number | null;
  lift: number | null;
  /** The music with a short margin, or the whole side if none is found. */
  keep: Span;
  /** Each stretch of music between silent grooves, with that margin. */
  sounds: Span[];
}

/** A decay is still heard for a while after it has sunk into the noise. */
const SECONDS_BEFORE = 0.3;
const SECONDS_AFTER = 0.7;
/** The needle is down where the audio swings this much more than with it up. */
const DOWN_DB = 6;

export async function findNeedle(source: AudioSource): Promise<Needle> {
  const { sampleRate, frames } = source.info;
  const survey = await surveyOf(source);
  const { cells, cellFrames } = survey;
  const { music, grooves, needleUp } = layoutOf(survey);
  const whole = { start: 0, end: frames };
  if (music.length === 0) return { drop: null, lift: null, keep: whole, sounds: [whole] };

  const swings = cells.flatMap((cell) => cell.swings);
  /** Where the silence gives way, in frames, going forwards (1) or backwards (-1). */
  const edgeOf = (up: Lull, way: 1 | -1): number => {
    let hop = (way > 0 ? up.end - 1 : up.start + 1) * HOPS_A_CELL + Math.min(0, way);
    while (swings[hop] < up.swing + DOWN_DB) hop += way;
    return ((hop - Math.min(0, way)) * cellFrames) / HOPS_A_CELL;
  };
  const played = hull([...music, ...grooves]);
  // Digital silence that gives way to music is an edit, and no needle.
  const [hasLeadIn, hasRunOut] = [grooves.at(0)?.start === played.start, grooves.at(-1)?.end === played.end];
  const before = needleUp.findLast((up) => up.end <= played.start && (hasLeadIn || !cells[up.start].blank));
  const after = needleUp.find((up) => up.start >= played.end && (hasRunOut || !cells[up.start].blank));
  const drop = before ? edgeOf(before, 1) : null;
  const lift = after ? edgeOf(after, -1) : null;

  const sounds = joinSpans(
    music.map(({ start, end }) => ({
      start: Math.max(drop ?? 0, start * cellFrames - Math.round(SECONDS_BEFORE * sampleRate)),
      end: Math.min(lift ?? frames, end * cellFrames + Math.round(SECONDS_AFTER * sampleRate)),
    })),
  );
  return { drop, lift, keep: hull(sounds), sounds };
}
