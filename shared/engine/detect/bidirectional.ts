/**
 * Detects forwards and backwards in time, and fuses the alarms (Niedźwiecki & Ciołek 2013, "Elimination of
 * Impulsive Disturbances From Archive Audio Signals Using Bidirectional Processing"). Lengths are in samples.
 */
import type { Span } from "../../contract/alarm.ts";
import type { SwitchParameter } from "../../contract/parameters.ts";
import { msToSamples } from "../basics/block.ts";
import { intersection, joinSpans, spanLength } from "../basics/spans.ts";

export const bidirectional = {
  kind: "switch",
  label: "Both directions",
  meaning: "Also works backwards in time, which finds where each click ends and spares sharp attacks.",
  default: false,
} as const satisfies SwitchParameter;

export interface DirectedAlarm extends Span {
  /** The first sample that failed its test, in the detector's own direction. */
  trigger: number;
  score: number;
  /** Not a click, but a stretch that the detector gave up judging. */
  unjudged?: boolean;
}

export interface FusionSettings {
  /** The detector's: alarms closer than this belong to one click. */
  order: number;
  /** Δt: an alarm's leading edge lies at least this far before its trigger. */
  extension: number;
  /** The longest alarm that one direction may raise alone, where the other did not judge. */
  longestUnconfirmed: number;
}

export interface FusedAlarm<A> extends Span {
  /** The highest of the parts' scores. */
  score: number;
  /** What it was fused from, in forward time, the forward alarms first. */
  parts: A[];
}

/** The paper's Δt: 2 samples at 48 kHz. */
export const EXTENSION_MS = 0.042;

/** Most clicks are shorter, and most attacks longer. */
const LONGEST_UNCONFIRMED_MS = 1;

export function fusionSettings(order: number, sampleRate: number): FusionSettings {
  return {
    order,
    extension: Math.max(1, msToSamples(EXTENSION_MS, sampleRate)),
    longestUnconfirmed: msToSamples(LONGEST_UNCONFIRMED_MS, sampleRate),
  };
}

/** The same span in the time-reversed signal of `length` samples. */
export function mirroredSpan<S extends Span>(span: S, length: number): S {
  return { ...span, start: length - span.end, end: length - span.start };
}

export function mirrored<A extends DirectedAlarm>(alarm: A, length: number): A {
  return { ...mirroredSpan(alarm, length), trigger: length - 1 - alarm.trigger };
}

function hull(spans: Span[]): Span {
  return spans.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
}

/** A prediction detector finds where a click starts far better than where it ends. */
function fuseBoth(forward: Span[], backward: Span[]): Span {
  const frontToFront = { start: hull(forward).start, end: hull(backward).end };
  // With the forward alarms first, front edge to front edge spans disjoint alarms too.
  return spanLength(frontToFront) > 0 ? frontToFront : hull([...forward, ...backward]);
}

/**
 * What one direction alone sees is mostly a change in the music, so only its trigger is doubted.
 * But the other's silence means nothing in a stretch that it left `unjudged`.
 */
function fuseLone(
  alarm: DirectedAlarm,
  unjudged: Span[],
  { extension, longestUnconfirmed }: FusionSettings,
): Span {
  const { trigger } = alarm;
  const blind = unjudged.find(({ start, end }) => start <= trigger && trigger < end);
  if (blind && spanLength(intersection(blind, alarm)) <= longestUnconfirmed)
    return intersection(blind, alarm);
  return { start: trigger - extension, end: trigger + extension + 1 };
}

/** Fuses one channel's alarms, all given in forward time, in a signal of `length` samples. */
export function fuseAlarms<A extends DirectedAlarm>(
  forward: A[],
  backward: A[],
  length: number,
  settings: FusionSettings,
): FusedAlarm<A>[] {
  const { order, extension } = settings;
  const [blindAhead, blindBehind] = [forward, backward].map((all) => all.filter(({ unjudged }) => unjudged));
  const extended = [
    ...forward.map((part) => ({
      ...part,
      part,
      isForward: true,
      start: Math.min(part.start, part.trigger - extension),
    })),
    ...backward.map((part) => ({
      ...part,
      part,
      isForward: false,
      end: Math.max(part.end, part.trigger + extension + 1),
    })),
  ]
    .filter(({ unjudged }) => !unjudged)
    .sort((a, b) => a.start - b.start);

  let next = 0;
  return joinSpans(extended, order - 1).flatMap(({ end }) => {
    const first = next;
    while (next < extended.length && extended[next].start < end) next++;
    const group = extended.slice(first, next);
    const [ahead, behind] = [true, false].map((way) => group.filter(({ isForward }) => isForward === way));
    const parts = [...ahead, ...behind].map(({ part }) => part);
    const score = parts.reduce((highest, part) => Math.max(highest, part.score), 0);
    const spans =
      ahead.length > 0 && behind.length > 0
        ? [fuseBoth(ahead, behind)]
        : group.map((alarm) => fuseLone(alarm, alarm.isForward ? blindBehind : blindAhead, settings));
    return spans.map((span) => ({
      ...intersection(span, { start: 0, end: length }),
      score,
      parts,
    }));
  });
}

/** Runs `detect` on one channel and on its reversal, and fuses what it finds. */
export function detectBothWays<A extends DirectedAlarm>(
  samples: Float64Array,
  detect: (samples: Float64Array, isReversed: boolean) => A[],
  settings: FusionSettings,
): FusedAlarm<A>[] {
  const backward = detect(samples.toReversed(), true).map((alarm) => mirrored(alarm, samples.length));
  return fuseAlarms(detect(samples, false), backward, samples.length, settings);
}
