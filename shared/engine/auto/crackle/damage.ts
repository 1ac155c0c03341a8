/** Tells the runs that are damage from those that are music. */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { firstWhere, inChannel, joinSpans, spanLength } from "../../basics/spans.ts";
import type { Evidence, Inspected } from "../../damage/crackle/crackle.ts";
import { SPAN } from "../../kernels/auto-sizes.ts";
import { CELL } from "../../kernels/crackle-sizes.ts";
import { isAttack, isAttackAtEnd } from "../judge/attacks.ts";
import { type Clipping, clippingIn } from "../judge/clipping.ts";
import { T } from "./find-crackle.ts";
import { type Run, runsOf } from "./runs.ts";
import { sampledAmong } from "./samplers.ts";

/** A longer run is a stretch of crackle, and no one sound. */
const LONGEST_SOUND_MS = 90;

/** The log odds that a run's change helps, plus the log of its size: a loud pop that stays costs more than a faint one. */
const meritOf = ({ probability, weight }: Run): number =>
  Math.log(probability / (1 - probability)) + Math.log(weight) / 2;

/** `spans` are sorted and disjoint. */
const meets = (spans: Span[], { start, end }: Span): boolean =>
  spans[firstWhere(spans, (span) => span.end > start)]?.start < end;

function isLeftClean(alarms: Alarm[], { strengths }: Evidence): boolean {
  const spans = alarms.filter(({ detail }) => detail?.[1] === SPAN);
  return (
    spans.length > Math.max(T.many, T.plain * alarms.length) &&
    strengths.reduce((sum, strength) => sum + strength) < T.much * strengths.length
  );
}

function leastMeritIn({ block, alarms }: Inspected, evidence: Evidence): (run: Run) => number {
  if (isLeftClean(alarms, evidence)) return () => T.plainBar;
  const perSecond = (alarms.length * block.sampleRate) / block.channels[0].length / block.channels.length;
  const inTheOpen = T.lone + (T.worn - T.lone) * (perSecond / (perSecond + T.company));
  const clicks = inChannel(alarms, evidence.channel).filter(({ kind }) => !kind);
  const [subtracted, all] = [clicks.filter(({ detail }) => detail), clicks].map((some) => joinSpans(some));
  return (run) =>
    Math.min(inTheOpen, meets(subtracted, run) ? T.near : meets(all, run) ? T.nearPlain : Infinity);
}

/** `allowance` is added to each run's merit. */
export function damageIn(inspected: Inspected, evidence: Evidence, allowance: number): Run[] {
  const { block, left, alarms } = inspected;
  const [samples, { sampleRate }] = [left[evidence.channel], block];
  const runs = runsOf(evidence);
  T.runs?.(
    runs.map((r) => ({
      ...r,
      start: r.start + block.start,
      end: r.end + block.start,
      channel: evidence.channel,
      perSecond: alarms.length / 5,
    })),
  );
  const leastMerit = leastMeritIn(inspected, evidence);
  const sampled = sampledAmong(runs, samples, evidence.cellLength / CELL);
  // With no click to vouch for damage, any sound that begins with the run speaks against it.
  const beginsSound = alarms.length < T.few ? isAttack : isAttackAtEnd;
  let clipping: Clipping | undefined;
  const isClippedPeak = ({ peakAt }: Run): boolean => {
    clipping ??= clippingIn(block, samples);
    return meets(clipping.spots, { start: peakAt, end: peakAt + evidence.cellLength });
  };
  const isMusic = (run: Run): boolean =>
    sampled.has(run) ||
    (spanLength(run) < msToSamples(LONGEST_SOUND_MS, sampleRate) && beginsSound(samples, sampleRate, run)) ||
    isClippedPeak(run);
  return runs.filter((run) => meritOf(run) + allowance > leastMerit(run) && !isMusic(run));
}
