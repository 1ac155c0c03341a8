/**
 * Fills a gap of up to a second. Interpolation gives the likeliest samples, which fade to silence as they leave the
 * known ones. This gives likely ones instead: each side's music is played on into the gap, and what the prediction
 * lacks in level is made up by seeded chance with the same partials and noise.
 */
import { type Alarm, longestMarkedClick, type Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import { inChannel, intersection, joinSpans, overlaps, shifted, spanLength } from "../../basics/spans.ts";
import { interpolateSpans } from "../../repair/interpolate.ts";
import { reachOf } from "../reach.ts";
import { knownRound, playedIn } from "./play-in.ts";
import { toppedUp } from "./top-up.ts";

/** Up to here the two sides bear on each other, and solving for both at once predicts better. */
const LONGEST_INTERPOLATED_MS = 50;
const INTERPOLATION_ORDER = 1024;

/** Calls `work` for each run of `alarms`, with the audio round it that holds no other run and none of `unknown`. */
function forEachRun(
  { sampleRate, channels }: Block,
  {
    kind,
    alarms,
    unknown,
    wanted,
  }: { kind: "gap" | "burst"; alarms: Alarm[]; unknown: Alarm[]; wanted?: Span },
  work: (channel: number, run: Span, known: Span) => void,
): void {
  channels.forEach(({ length }, channel) => {
    const runs = joinSpans(inChannel(alarms, channel));
    for (const run of runs.filter((each) => !wanted || overlaps(each, wanted))) {
      const reach = intersection(reachOf({ kind, ...run }, sampleRate), { start: 0, end: length });
      work(channel, run, knownRound(run, reach, [...runs, ...inChannel(unknown, channel)]));
    }
  });
}

/** A step of `repairDamage`. No gap learns from another's filling, so each depends only on the audio in its reach. */
export function fillMarkedGaps(block: Block, channels: Float64Array[], alarms: Alarm[], wanted?: Span): void {
  forEachRun(block, { kind: "gap", alarms, unknown: [], wanted }, (channel, gap, known) => {
    const samples = channels[channel];
    if (spanLength(known) === spanLength(gap)) return void samples.fill(0, gap.start, gap.end);
    const filling = playedIn(samples, gap, known, block);
    if (spanLength(gap) <= msToSamples(LONGEST_INTERPOLATED_MS, block.sampleRate)) {
      const own = shifted(gap, -known.start);
      const solved = interpolateSpans(
        block,
        samples.subarray(known.start, known.end),
        [own],
        INTERPOLATION_ORDER,
      );
      filling.samples.set(solved.subarray(own.start, own.end), filling.gap.start);
    }
    samples.set(toppedUp(filling, block.sampleRate), gap.start);
  });
}

/**
 * A step of `repairDamage`, after the bursts are subtracted. Where one drowned the music, that leaves a hole as
 * interpolation does. A person's long mark is therefore topped up as a gap is, but never by more than was taken.
 */
export function fillDrowned(block: Block, channels: Float64Array[], all: Alarm[], wanted?: Span): void {
  const longestClick = longestMarkedClick(block.sampleRate);
  const alarms = all.filter(
    (alarm) => alarm.kind === "burst" && alarm.origin === "person" && spanLength(alarm) > longestClick,
  );
  const unknown = all.filter(({ kind }) => kind === "gap");
  forEachRun(block, { kind: "burst", alarms, unknown, wanted }, (channel, burst, known) => {
    if (spanLength(known) === spanLength(burst)) return;
    const kept = channels[channel].subarray(burst.start, burst.end);
    const removed = kept.map((sample, t) => block.channels[channel][burst.start + t] - sample);
    const filling = playedIn(channels[channel], burst, known, block);
    const ceiling = new Float64Array(filling.samples.length);
    ceiling.set(removed, filling.gap.start);
    filling.samples.set(kept, filling.gap.start);
    kept.set(toppedUp({ ...filling, ceiling }, block.sampleRate));
  });
}
