/** Gathers the engine's segments into pages, whose bounds are not theirs. */
import { longestDamage, type Patch } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { byPosition, intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { pageAt, pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import type { Excerpt } from "../../../shared/rendition/pages/patch-layer.ts";
import { patchesWithin } from "../../../shared/rendition/patches.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import type { Segment } from "../../../shared/rendition/segment.ts";

export interface WholePage {
  page: number;
  master: Excerpt;
  /** Those that start in it, sorted. */
  alarms: RenditionAlarm[];
  patches: Patch[];
}

export async function* wholePages(
  segments: AsyncIterable<Segment>,
  { sampleRate, frames, channels }: AudioSource["info"],
): AsyncGenerator<WholePage> {
  const open = new Map<number, WholePage>();
  function pageNumbered(page: number): WholePage {
    const { start, end } = intersection(spanOfPage(page), { start: 0, end: frames });
    const blank = (): Float64Array[] => Array.from({ length: channels }, () => new Float64Array(end - start));
    const whole = open.get(page) ?? { page, master: { start, channels: blank() }, alarms: [], patches: [] };
    open.set(page, whole);
    return whole;
  }
  function* closeBefore(frame: number): Generator<WholePage> {
    for (const whole of [...open.values()].sort((a, b) => a.page - b.page)) {
      if (spanOfPage(whole.page).end > frame) return;
      open.delete(whole.page);
      yield { ...whole, alarms: whole.alarms.sort(byPosition) };
    }
  }
  for await (const { span, original, alarms, patches } of segments) {
    for (const { page, master, patches: gathered } of pagesOf(span).map(pageNumbered)) {
      const part = intersection(span, spanOfPage(page));
      const from = part.start - span.start;
      original.forEach((samples, channel) =>
        master.channels[channel].set(
          samples.subarray(from, from + spanLength(part)),
          part.start - master.start,
        ),
      );
      gathered.push(...patchesWithin(patches, part));
    }
    for (const alarm of alarms) pageNumbered(pageAt(alarm.start)).alarms.push(alarm);
    // The next segment may report an alarm that begins before it does.
    yield* closeBefore(span.end - 2 * longestDamage(sampleRate));
  }
  yield* closeBefore(Infinity);
}
