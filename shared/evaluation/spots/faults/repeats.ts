/** The stylus jumps back, and the last turn is heard again with the same groove noise. */
import type { Span } from "../../../contract/alarm.ts";
import { overlaps, shifted, widened } from "../../../engine/basics/spans.ts";
import { median, quantile } from "../../../engine/dsp/statistics.ts";
import type { Lane } from "./lane.ts";
import { frameOf, likenessAt } from "./likeness.ts";
import { holdsMusic } from "./music.ts";
import { type Match, matchesIn, PROBE } from "./turns.ts";
import { type Fault, spansAt, type View } from "./view.ts";

/** At 70 to 80, 45 and 33⅓ rpm. Any other length needs a click at the jump as well. */
const USUAL_TURNS = [
  { from: 0.74, to: 0.86 },
  { from: 1.3, to: 1.37 },
  { from: 1.75, to: 1.86 },
];
/** Of likeness: a frame that is heard again, and the least alike band over a turn. */
const ALIKE = { frame: 0.45, band: 0.5 };
const FRAMES_COMPARED = 12;
/** So many frames in a row that differ come before the jump. Fewer are a click. */
const FRAMES_UNLIKE = 4;
const AUDIBILITY = 45;

/** Where the likeness begins, if it does so in sight. */
function jumpBefore({ start, lag }: Match, view: View): number | undefined {
  const frame = frameOf(view.sampleRate);
  const isAlike = (at: number): boolean => likenessAt(at, lag, view).whole > ALIKE.frame;
  const earliest = Math.max(lag, start - (PROBE.every + PROBE.length) * view.cell - FRAMES_UNLIKE * frame);
  let first = start + (PROBE.length / 2) * view.cell;
  for (let at = first - frame; at >= earliest; at -= frame) {
    if (isAlike(at)) first = at;
    else if (first - at >= FRAMES_UNLIKE * frame) {
      for (let step = frame / 2; step >= frame / 8; step /= 2) if (isAlike(first - step)) first -= step;
      return first + frame / 4;
    }
  }
  return undefined;
}

/** Where a loop's music is faint, in some band or at some moment, the groove noise shows, and it differs. */
function isNoiseAlike({ start, end }: Span, lag: number, view: View): boolean {
  const step = (end - start - frameOf(view.sampleRate)) / (FRAMES_COMPARED - 1);
  const frames = Array.from({ length: FRAMES_COMPARED }, (_, i) =>
    likenessAt(start + Math.floor(i * step), lag, view),
  );
  const bands = frames[0].bands
    .map((_, band) => frames.map(({ bands }) => bands[band]).filter(Number.isFinite))
    .filter((values) => 2 * values.length > FRAMES_COMPARED);
  return bands.length > 0 && bands.every((values) => quantile(values, 0.25) > ALIKE.band);
}

/** Loud music can hide the hiss, but not the clicks: the largest of one turn must be in the other. */
function areClicksAlike(turn: Span, lag: number, { original, restored, repairs, cell }: View): boolean {
  const sizeOf = ({ start, end }: Span): number =>
    original
      .subarray(start, end)
      .reduce((most, value, t) => Math.max(most, Math.abs(value - restored[start + t])), 0);
  const found = [-lag, lag].flatMap((shift) => {
    const within = shift < 0 ? turn : shifted(turn, -lag);
    return repairs
      .filter(({ start, end }) => start >= within.start && end <= within.end)
      .map((repair) => ({ repair, size: sizeOf(repair) }))
      .sort((a, b) => b.size - a.size)
      .slice(0, 3)
      .map(({ repair, size }) => +(3 * sizeOf(widened(shifted(repair, shift), 2 * cell)) >= size));
  });
  return found.length < 3 || median(found) === 1;
}

function repeatAt(match: Match, view: View): Fault | undefined {
  const { sampleRate, tile, cell, repairs, original } = view;
  const { lag, rival } = match;
  const middle = match.start + (PROBE.length / 2) * cell;
  const frame = frameOf(sampleRate);
  const alike = likenessAt(middle, lag, view).whole;
  // A steady tone or a drum machine is as alike at other lags.
  if (alike < ALIKE.frame || likenessAt(middle, rival, view).whole > 0.8 * alike) return undefined;
  const jump = jumpBefore(match, view);
  if (jump === undefined || jump < tile.start - frame || jump >= tile.end + frame) return undefined;
  const seconds = lag / sampleRate;
  const isUsual = USUAL_TURNS.some(({ from, to }) => seconds >= from && seconds <= to);
  if (!isUsual && !repairs.some((repair) => overlaps(repair, { start: jump - frame, end: jump + frame })))
    return undefined;
  const turn = { start: jump + 2 * frame, end: Math.min(original.length, jump + lag - frame) };
  // A locked groove repeats too, but with no music in it.
  if (
    !isNoiseAlike(turn, lag, view) ||
    !areClicksAlike(turn, lag, view) ||
    !holdsMusic({ start: jump - lag, end: jump }, view)
  )
    return undefined;
  return {
    cause: "repeat",
    ...spansAt(jump, view),
    audibility: AUDIBILITY,
    reason: `The last ${seconds.toFixed(2)} s are heard again, groove noise and all: the stylus jumped back a turn.`,
  };
}

export function findRepeats(lane: Lane, view: View): Fault[] {
  const repeats: Fault[] = [];
  for (const match of matchesIn(lane, view)) {
    const last = repeats.at(-1);
    if (last && match.start < last.focus.start + match.lag) continue;
    const repeat = repeatAt(match, view);
    if (repeat) repeats.push(repeat);
  }
  return repeats;
}
