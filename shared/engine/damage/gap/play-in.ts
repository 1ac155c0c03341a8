/** Plays the music of both sides into a stretch where it is lost. */
import type { Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import { intersection, shifted, spanLength, widened } from "../../basics/spans.ts";
import { seededRandom } from "../../dsp/random.ts";
import { type Continuation, continuation } from "./continue.ts";
import type { Filling } from "./top-up.ts";

/** A side is heard for as long as the gap lasts, but low partials take this long to tell apart. */
const LEAST_HEARD_MS = 100;
const SAMPLES_PER_COEFFICIENT = 3;
/** The model remembers a period of the lowest notes. */
const MEMORY_MS = 43;
/** The cost of a sample grows with the order. */
const HIGHEST_ORDER = 4096;
/** A side that another gap or the master's end cuts short is played on for this many times its length. */
const FARTHEST_TRUST = 4;

/** What of `reach` can be learned from: the stretch round `lost` that holds none of the `others`. */
export function knownRound(lost: Span, reach: Span, others: Span[]): Span {
  const known = { ...reach };
  for (const { start, end } of others) {
    if (start < lost.start) known.start = Math.max(known.start, Math.min(end, lost.start));
    if (end > lost.end) known.end = Math.min(known.end, Math.max(start, lost.end));
  }
  return known;
}

/** The result holds `lost` and the sides that were learned from, of which there must be one. */
export function playedIn(
  channel: Float64Array,
  lost: Span,
  known: Span,
  { sampleRate, start }: Block,
): Filling {
  const length = spanLength(lost);
  const around = intersection(
    known,
    widened(lost, Math.max(msToSamples(LEAST_HEARD_MS, sampleRate), length)),
  );
  const [heard, gap] = [channel.subarray(around.start, around.end), shifted(lost, -around.start)];
  // Seeded by the place alone, so that the two walls of a mono disc are filled alike.
  const random = seededRandom(start + lost.start);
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
