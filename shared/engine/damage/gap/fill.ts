/**
 * Fills a gap of up to a second. Interpolation gives the likeliest samples, which fade to silence as they leave the
 * known ones. This gives likely ones instead: each side's music is played on into the gap, and what the prediction
 * lacks in level is made up by seeded chance with the same partials and noise.
 */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import {
  inChannel,
  intersection,
  joinSpans,
  overlaps,
  shifted,
  spanLength,
  widened,
} from "../../basics/spans.ts";
import { seededRandom } from "../../dsp/random.ts";
import { interpolateSpans } from "../../repair/interpolate.ts";
import { REACH_MS } from "../reach.ts";
import { type Continuation, continuation } from "./continue.ts";
import { type Filling, toppedUp } from "./top-up.ts";

/** A side is heard for as long as the gap lasts, but low partials take this long to tell apart. */
const LEAST_HEARD_MS = 100;
const SAMPLES_PER_COEFFICIENT = 3;
/** The model remembers a period of the lowest notes. */
const MEMORY_MS = 43;
/** The cost of a sample grows with the order. */
const HIGHEST_ORDER = 4096;
/** A side that another gap or the master's end cuts short is played on for this many times its length. */
const FARTHEST_TRUST = 4;
/** Up to here the two sides bear on each other, and solving for both at once predicts better. */
const LONGEST_INTERPOLATED_MS = 50;
const INTERPOLATION_ORDER = 1024;

/** `heard` holds the gap and the sides to learn from. The result is counted from its start. */
function playedIn(heard: Float64Array, gap: Span, sampleRate: number, seed: number): Filling {
  const length = spanLength(gap);
  const random = seededRandom(seed);
  const highest = Math.min(msToSamples(MEMORY_MS, sampleRate), HIGHEST_ORDER);
  function playOn(past: Float64Array, other: Float64Array): Continuation {
    const count = 2 * past.length >= other.length ? length : Math.min(length, FARTHEST_TRUST * past.length);
    const order = Math.min(Math.floor(past.length / SAMPLES_PER_COEFFICIENT), highest);
    return continuation(past, count, order, random);
  }
  const [before, after] = [heard.subarray(0, gap.start), heard.subarray(gap.end)];
  const [forward, backward] = [playOn(before, after), playOn(after.toReversed(), before)];

  const [samples, chance] = [heard.slice(), new Float64Array(heard.length)];
  const fade = { start: length - backward.expected.length, end: forward.expected.length };
  for (let t = 0, back = length - 1; t < length; t++, back--) {
    const share = t < fade.start ? 0 : t >= fade.end ? 1 : (t + 0.5 - fade.start) / spanLength(fade);
    const [leaving, coming] = [Math.cos((Math.PI / 2) * share), Math.sin((Math.PI / 2) * share)];
    // The predictions agree as far as they are right, so they are faded in size. The chances are unrelated: in power.
    samples[gap.start + t] =
      leaving ** 2 * (forward.expected[t] ?? 0) + coming ** 2 * (backward.expected[back] ?? 0);
    chance[gap.start + t] = leaving * (forward.chance[t] ?? 0) + coming * (backward.chance[back] ?? 0);
  }
  return { samples, chance, gap };
}

/** `known` is the stretch round the gap that holds no other. */
function fillGap(samples: Float64Array, gap: Span, known: Span, block: Block): void {
  const { sampleRate } = block;
  const inSamples = (ms: number): number => msToSamples(ms, sampleRate);
  const reach = intersection(known, widened(gap, inSamples(REACH_MS.gap)));
  if (spanLength(reach) === spanLength(gap)) return void samples.fill(0, gap.start, gap.end);

  const heard = intersection(reach, widened(gap, Math.max(inSamples(LEAST_HEARD_MS), spanLength(gap))));
  // Seeded by the place alone, so that the two walls of a mono disc are filled alike.
  const seed = block.start + gap.start;
  const filling = playedIn(
    samples.subarray(heard.start, heard.end),
    shifted(gap, -heard.start),
    sampleRate,
    seed,
  );
  if (spanLength(gap) <= inSamples(LONGEST_INTERPOLATED_MS)) {
    const own = shifted(gap, -reach.start);
    const solved = interpolateSpans(
      block,
      samples.subarray(reach.start, reach.end),
      [own],
      INTERPOLATION_ORDER,
    );
    filling.samples.set(solved.subarray(own.start, own.end), filling.gap.start);
  }
  samples.set(toppedUp(filling, sampleRate), gap.start);
}

/** A step of `repairDamage`. No gap learns from another's filling, so each depends only on the audio in its reach. */
export function fillMarkedGaps(block: Block, channels: Float64Array[], alarms: Alarm[], wanted?: Span): void {
  channels.forEach((samples, channel) => {
    const gaps = joinSpans(inChannel(alarms, channel));
    gaps.forEach((gap, i) => {
      if (wanted && !overlaps(gap, wanted)) return;
      const known = { start: gaps[i - 1]?.end ?? 0, end: gaps[i + 1]?.start ?? samples.length };
      fillGap(samples, gap, known, block);
    });
  });
}
