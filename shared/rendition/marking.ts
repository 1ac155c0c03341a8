/** What a span that a person marks becomes, in the editor and in a label file alike. */
import { type DamageKind, LONGEST_ALARM_MS, type Span } from "../contract/alarm.ts";
import { spanLength } from "../engine/basics/spans.ts";

/** Interpolation fades as it leaves the known samples, and past this the dip can be heard. */
export const LONGEST_MARKED_CLICK_MS = 10;

/** The kind of a mark for which none was chosen. */
export function kindByLength(span: Span, sampleRate: number): DamageKind | undefined {
  return spanLength(span) > Math.ceil((LONGEST_MARKED_CLICK_MS * sampleRate) / 1000) + 1
    ? "burst"
    : undefined;
}

/** Crackle of any length is marked as alarms that meet, of equal length and within the limit. */
export function piecesOfMark<S extends Span>(span: S, kind: DamageKind | undefined, sampleRate: number): S[] {
  const length = spanLength(span);
  const count =
    kind === "crackle" ? Math.ceil(length / Math.ceil((LONGEST_ALARM_MS * sampleRate) / 1000)) : 1;
  const edge = (i: number): number => span.start + Math.round((i * length) / count);
  return Array.from({ length: count }, (_, i) => ({ ...span, start: edge(i), end: edge(i + 1) }));
}
