import type { ChannelSpan, Span } from "../contract/alarm.ts";
import { byPosition, firstWhere, spanLength } from "../engine/basics/spans.ts";

/** Spans that do not overlap in their channel. A new one takes the place of whatever lay there. */
export class SpanMap<T extends ChannelSpan = ChannelSpan> {
  readonly #channels = new Map<number, T[]>();

  constructor(spans: Iterable<T> = []) {
    for (const span of spans) this.set(span);
  }

  get all(): T[] {
    return [...this.#channels.values()].flat().sort(byPosition);
  }

  touches(span: ChannelSpan): boolean {
    const { from, to } = this.#locate(span);
    return from < to;
  }

  /** Whole, and in every channel unless the span names one. */
  within(span: Span & { channel?: number }): T[] {
    const channels = span.channel === undefined ? [...this.#channels.keys()] : [span.channel];
    return channels
      .flatMap((channel) => {
        const { spans, from, to } = this.#locate({ ...span, channel });
        return spans.slice(from, to);
      })
      .sort(byPosition);
  }

  /** The parts of `span` that are free. */
  outside<S extends ChannelSpan>(span: S): S[] {
    const taken = this.within(span);
    return [span.start, ...taken.map(({ end }) => end)]
      .map((start, i) => ({ ...span, start, end: taken[i]?.start ?? span.end }))
      .filter((part) => spanLength(part) > 0);
  }

  set(span: T): void {
    this.#replace(span, [span]);
  }

  clear(span: ChannelSpan): void {
    this.#replace(span, []);
  }

  #replace(hole: ChannelSpan, filling: T[]): void {
    const { spans, from, to } = this.#locate(hole);
    const before = from < to && spans[from].start < hole.start ? [{ ...spans[from], end: hole.start }] : [];
    const after = from < to && spans[to - 1].end > hole.end ? [{ ...spans[to - 1], start: hole.end }] : [];
    spans.splice(from, to - from, ...before, ...filling, ...after);
    this.#channels.set(hole.channel, spans);
  }

  #locate({ channel, start, end }: ChannelSpan): { spans: T[]; from: number; to: number } {
    const spans = this.#channels.get(channel) ?? [];
    const from = firstWhere(spans, (span) => span.end > start);
    return { spans, from, to: firstWhere(spans, (span) => span.start >= end) };
  }
}
