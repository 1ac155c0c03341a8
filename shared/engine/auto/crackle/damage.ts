/** Tells the runs that are damage from those that are music. */
import type { Alarm } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { inChannel, joinSpans, meets, spanLength } from "../../basics/spans.ts";
import type { Evidence, Inspected } from "../../damage/crackle/crackle.ts";
import { median } from "../../dsp/statistics.ts";
import { SPAN } from "../../kernels/auto-sizes.ts";
import { CELL } from "../../kernels/crackle-sizes.ts";
import { isAttack, isAttackAtEnd } from "../judge/attacks.ts";
import { type Clipping, clippingIn } from "../judge/clipping.ts";
import { type Run, runsOf } from "./runs.ts";
import { sampledAmong } from "./samplers.ts";

/** The least merit of a run: far from any click, among many, at a click that was subtracted, and at one that was interpolated. */
const BARS = { alone: 3.8, worn: -1, subtracted: 1.2, interpolated: 1.8 };
/** With this many clicks a second, the bar is halfway from `alone` to `worn`. */
const HALF_WORN = 12;
/** Weaker cells start no run. */
const FAINT = 0.005;
/** Many clicks that are nearly all spans have no remains, unless the median cell says so. Only a glaring run is taken among them. */
const SHARP_CLICKS = { count: 30, share: 0.9, median: 0.03, faint: 0.05, bar: 4 };
/** A run this short is one sound, and must be this sure. A longer one is a stretch of crackle. */
const ONE_SOUND = { ms: 90, probability: 0.55 };

/** The log odds that a run's change helps, plus the log of its size: a loud pop that stays costs more than a faint one. */
const meritOf = ({ probability, weight }: Run): number =>
  Math.log(probability / (1 - probability)) + Math.log(weight) / 2;

function isLeftClean(alarms: Alarm[], { strengths }: Evidence): boolean {
  const spans = alarms.filter(({ kind, detail }) => !kind && detail?.[1] === SPAN).length;
  const least = Math.max(SHARP_CLICKS.count, SHARP_CLICKS.share * alarms.length);
  return spans > least && median(strengths) < SHARP_CLICKS.median;
}

function barIn({ block, alarms }: Inspected, channel: number): (run: Run) => number {
  const perSecond = (alarms.length * block.sampleRate) / block.channels[0].length / block.channels.length;
  const inTheOpen = BARS.alone + (BARS.worn - BARS.alone) * (perSecond / (perSecond + HALF_WORN));
  const clicks = inChannel(alarms, channel).filter(({ kind }) => !kind);
  const [subtracted, all] = [clicks.filter(({ detail }) => detail), clicks].map((some) => joinSpans(some));
  return (run) =>
    Math.min(
      inTheOpen,
      meets(subtracted, run) ? BARS.subtracted : meets(all, run) ? BARS.interpolated : Infinity,
    );
}

/** `allowance` is added to each run's merit. */
export function damageIn(inspected: Inspected, evidence: Evidence, allowance: number): Run[] {
  const { block, left, alarms } = inspected;
  const [samples, { sampleRate }] = [left[evidence.channel], block];
  const isClean = isLeftClean(alarms, evidence);
  const runs = runsOf(evidence, isClean ? SHARP_CLICKS.faint : FAINT);
  const barOf = isClean ? () => SHARP_CLICKS.bar : barIn(inspected, evidence.channel);
  let sampled: Set<Run> | undefined;
  const isSampled = (run: Run): boolean =>
    (sampled ??= sampledAmong(runs, samples, evidence.cellLength / CELL)).has(run);
  // With no click to vouch for damage, any sound that begins with the run speaks against it.
  const beginsSound = alarms.length === 0 ? isAttack : isAttackAtEnd;
  let clipping: Clipping | undefined;
  const isClippedPeak = ({ peakAt }: Run): boolean => {
    clipping ??= clippingIn(block, samples);
    return meets(clipping.spots, { start: peakAt, end: peakAt + evidence.cellLength });
  };
  const isDoubtfulSound = (run: Run): boolean =>
    spanLength(run) < msToSamples(ONE_SOUND.ms, sampleRate) &&
    (run.probability < ONE_SOUND.probability || isSampled(run) || beginsSound(samples, sampleRate, run));
  return runs.filter(
    (run) => meritOf(run) + allowance > barOf(run) && !isDoubtfulSound(run) && !isClippedPeak(run),
  );
}
