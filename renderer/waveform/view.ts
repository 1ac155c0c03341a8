/** A view is the span of frames on the screen. Its ends may fall between samples: sample n fills n to n + 1. */
import type { Span } from "../../shared/contract/alarm.ts";
import { shifted, spanLength } from "../../shared/engine/basics/spans.ts";

const FEWEST_FRAMES = 16;

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

export const middleOf = (span: Span): number => (span.start + span.end) / 2;

export const xOf = (frame: number, view: Span, width: number): number =>
  ((frame - view.start) * width) / spanLength(view);

export const frameAt = (x: number, view: Span, width: number): number =>
  view.start + (x * spanLength(view)) / width;

const allowedLength = (length: number, frames: number): number =>
  Math.min(Math.max(1, frames), Math.max(FEWEST_FRAMES, length));

/** The nearest view that lies within the recording. */
export function confined(view: Span, frames: number): Span {
  const length = allowedLength(spanLength(view), frames);
  const start = Math.max(0, Math.min(frames - length, middleOf(view) - length / 2));
  return { start, end: start + length };
}

/** A factor above 1 comes closer. The frame `anchor` stays where it is on the screen. */
export function zoomed(view: Span, factor: number, anchor: number, frames: number): Span {
  const length = allowedLength(spanLength(view) / factor, frames);
  const start = anchor - ((anchor - view.start) * length) / spanLength(view);
  return confined({ start, end: start + length }, frames);
}

export function centredOn(frame: number, length: number): Span {
  return { start: frame - length / 2, end: frame + length / 2 };
}

/** The same view if the span is well inside it; otherwise one of the same length around the span. */
export function revealing(view: Span, span: Span): Span {
  const margin = spanLength(view) / 20;
  const isInside = span.start >= view.start + margin && span.end <= view.end - margin;
  return isInside ? view : shifted(view, middleOf(span) - middleOf(view));
}

/** Part of the way between two views: the scale changes geometrically, about the point that both share. */
export function between(from: Span, to: Span, fraction: number): Span {
  const [first, last] = [spanLength(from), spanLength(to)];
  const length = first * (last / first) ** fraction;
  const travelled = Math.abs(last - first) > 1e-6 * first ? (length - first) / (last - first) : fraction;
  const start = from.start + (to.start - from.start) * travelled;
  return { start, end: start + length };
}
