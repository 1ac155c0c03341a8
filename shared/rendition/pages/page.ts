/** Fingerprints and storage both go by the page, a fixed stretch of frames. */
import type { Span } from "../../contract/alarm.ts";

export const PAGE_FRAMES = 65_536;

export const pageAt = (frame: number): number => Math.floor(frame / PAGE_FRAMES);

export const spanOfPage = (page: number): Span => ({
  start: page * PAGE_FRAMES,
  end: (page + 1) * PAGE_FRAMES,
});

export function pagesOf({ start, end }: Span): number[] {
  return Array.from({ length: pageAt(end - 1) - pageAt(start) + 1 }, (_, i) => pageAt(start) + i);
}
