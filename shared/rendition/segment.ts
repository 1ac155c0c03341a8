/** A rendition that is still being made passes by a segment at a time. */
import type { Patch, Span } from "../contract/alarm.ts";
import type { TakeName } from "../contract/api/audio.ts";
import type { AudioSource } from "../contract/audio.ts";
import { spanLength } from "../engine/basics/spans.ts";
import { openRendition, type RenditionAlarm } from "./rendition.ts";

export interface Segment {
  span: Span;
  /** The master's samples in the span. */
  original: Float64Array[];
  /** Each is in one segment only, though it may reach into the next. */
  alarms: RenditionAlarm[];
  /** Inside the span. */
  patches: Patch[];
}

/** Fresh arrays, unless `original` may be `spent`: a copy of every segment would cost a long side time and memory. */
export function audioOfSegment(
  { span, original, patches }: Segment,
  info: AudioSource["info"],
  { take = "restored", spent = false }: { take?: TakeName; spent?: boolean } = {},
): Promise<Float64Array[]> {
  const isLent = spent || take === "removed";
  const master = { info, read: async () => (isLent ? original : original.map((samples) => samples.slice())) };
  return openRendition({ patchesIn: () => patches }, master, take).read(span.start, spanLength(span));
}
