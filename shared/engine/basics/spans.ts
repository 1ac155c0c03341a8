/** Arithmetic on spans of samples. */
import type { ChannelSpan, Span } from "../../contract/alarm.ts";

export const spanLength = (span: Span): number => span.end - span.start;

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/** Ends before it starts when the two do not meet. */
export function intersection(a: Span, b: Span): Span {
  return { start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) };
}

export function widened(span: Span, samples: number): Span {
  return { start: span.start - samples, end: span.end + samples };
}

export function shifted<T extends Span>(span: T, samples: number): T {
  return { ...span, start: span.start + samples, end: span.end + samples };
}

export function byPosition(a: ChannelSpan, b: ChannelSpan): number {
  return a.start - b.start || a.channel - b.channel || a.end - b.end;
}

/** Joins spans, sorted by start, that overlap or are at most `gap` samples apart. */
export function joinSpans(spans: Iterable<Span>, gap: number = 0): Span[] {
  const joined: Span[] = [];
  for (const { start, end } of spans) {
    const last = joined.at(-1);
    if (last && start - last.end <= gap) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined;
}

export function inChannel<T extends ChannelSpan>(spans: T[], channel: number): T[] {
  return spans.filter((span) => span.channel === channel);
}

export const collide = (a: ChannelSpan, b: ChannelSpan): boolean => a.channel === b.channel && overlaps(a, b);

export const sameSpan = (a: ChannelSpan, b: ChannelSpan): boolean =>
  a.channel === b.channel && a.start === b.start && a.end === b.end;

/** The shortest span that holds them all. There must be one. */
export function hull(spans: Span[]): Span {
  let [start, end] = [Infinity, -Infinity];
  for (const span of spans) [start, end] = [Math.min(start, span.start), Math.max(end, span.end)];
  return { start, end };
}

/** Joins those of one channel that overlap or meet. */
export function joinByChannel(spans: ChannelSpan[]): ChannelSpan[] {
  const sorted = spans.toSorted(byPosition);
  return [...new Set(sorted.map(({ channel }) => channel))].flatMap((channel) =>
    joinSpans(inChannel(sorted, channel)).map((span) => ({ channel, ...span })),
  );
}

/** The index of the first item that passes, in a list where all later ones pass too. */
export function firstWhere<T>(items: ArrayLike<T>, passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Whether a span overlaps any of `spans`, which are sorted and disjoint. */
export const meets = (spans: Span[], { start, end }: Span): boolean =>
  spans[firstWhere(spans, (span) => span.end > start)]?.start < end;
