/** What a span that a person marks becomes, in the editor and in a label file alike. */
import {
  type ChannelSpan,
  type DamageKind,
  LONGEST_ALARM_MS,
  longestMarkedClick,
  type Span,
} from "../contract/alarm.ts";
import type { AudioSource } from "../contract/audio.ts";
import { spanLength } from "../engine/basics/spans.ts";

/** A burst adds to the music, so a mark this far below both its sides, in power, is where the music was lost. */
const DROPOUT_POWER = 0.01;

/** The kind of a mark for which none was chosen, unless it `isDropout`. */
export function kindByLength(span: Span, sampleRate: number): DamageKind | undefined {
  return spanLength(span) > longestMarkedClick(sampleRate) ? "burst" : undefined;
}

function varianceOf(samples: Float64Array): number {
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  return samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / samples.length;
}

/** Only its middle half is judged, since a mark is drawn a little wide. */
export async function isDropout(master: AudioSource, { channel, start, end }: ChannelSpan): Promise<boolean> {
  const side = 2 * longestMarkedClick(master.info.sampleRate);
  const from = Math.max(0, start - side);
  const samples = (await master.read(from, end + side - from))[channel];
  const quarter = (end - start) >> 2;
  const middle = varianceOf(samples.subarray(start - from + quarter, end - from - quarter));
  const sides = [samples.subarray(0, start - from), samples.subarray(end - from)].filter(
    ({ length }) => length > 1,
  );
  return sides.length > 0 && sides.every((each) => middle < DROPOUT_POWER * varianceOf(each));
}

/** Crackle of any length is marked as alarms that meet, of equal length and within the limit. */
export function piecesOfMark<S extends Span>(span: S, kind: DamageKind | undefined, sampleRate: number): S[] {
  const length = spanLength(span);
  const count =
    kind === "crackle" ? Math.ceil(length / Math.ceil((LONGEST_ALARM_MS * sampleRate) / 1000)) : 1;
  const edge = (i: number): number => span.start + Math.round((i * length) / count);
  return Array.from({ length: count }, (_, i) => ({ ...span, start: edge(i), end: edge(i + 1) }));
}
