import type { Span } from "../../../shared/contract/alarm.ts";
import { longestPreview } from "../../../shared/contract/api/preview.ts";
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { clamp } from "../../waveform/view.ts";

/** A shorter loop is a buzz, by which no repair can be judged. */
const SHORTEST_SECONDS = 0.5;

/** Too long or too short a span is put right at the edge that was not moved, as far as the recording allows. */
export function fitPassage(
  wanted: Span,
  before: Span,
  recording: Pick<Recording, "frames" | "sampleRate" | "channels">,
): Span {
  const { frames, sampleRate } = recording;
  const shortest = Math.min(frames, Math.round(SHORTEST_SECONDS * sampleRate));
  const length = clamp(spanLength(wanted), shortest, longestPreview(recording));
  const start = clamp(wanted.start === before.start ? wanted.end - length : wanted.start, 0, frames - length);
  return { start, end: start + length };
}
