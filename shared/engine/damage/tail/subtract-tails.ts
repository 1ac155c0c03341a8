/** Takes the tails of cracks and thumps out of a block, and says where the cracks' heads are. */
import type { Alarm, ChannelSpan, Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import { inChannel, intersection, joinSpans, overlaps, spanLength, widened } from "../../basics/spans.ts";
import { fromLowBand, LOW_REACH, lowBandOf } from "../low-band.ts";
import { greatestIn } from "../sketch/blows.ts";
import { cellFactor, cellsOf, emptySketch } from "../sketch/sketch.ts";
import { SIDE, thumpIn } from "./blind.ts";
import { type KnownTail, tailIn } from "./detail.ts";
import { valueAt } from "./spline.ts";

/** A thump that its alarm cuts short would leave a step, which is heard in every band. */
const FADE_MS = { in: 1, out: 5 };
/** Of a crack that a person marked, round its sharpest moment. */
const HEAD_MS = { before: 5, after: 15 };

/** A crack's tail starts at once, inside its head. A thump's is kept to the low band. */
function waveOf({ blow, spline }: KnownTail, alarm: Alarm, sampleRate: number): Float64Array {
  const wave = new Float64Array(spanLength(alarm));
  for (let t = blow; t < wave.length; t++) wave[t] = valueAt(spline, (t - blow) / sampleRate);
  if (alarm.kind === "crack") return wave;
  const factor = cellFactor(sampleRate);
  return fromLowBand(lowBandOf(wave, factor), factor, wave.length);
}

function blindWave(
  { sampleRate, quantum, start: origin }: Block,
  samples: Float64Array,
  span: Span,
): Float64Array {
  const { factor, noiseVariance } = emptySketch(sampleRate, quantum, 0);
  const heard = intersection(widened(span, (SIDE + 3 * LOW_REACH) * factor), {
    start: 0,
    end: samples.length,
  });
  // Cells count from the master's start.
  const from = Math.min(span.start, Math.ceil((origin + heard.start) / factor) * factor - origin);
  const low = lowBandOf(samples.subarray(from, heard.end), factor);
  const cells = {
    start: Math.max(0, Math.floor((span.start - from) / factor) - LOW_REACH),
    end: Math.min(low.length, Math.ceil((span.end - from) / factor) + LOW_REACH),
  };
  const thump = new Float64Array(low.length);
  thump.set(thumpIn(low, cells, noiseVariance / factor), cells.start);
  const fadeIn = span.start > 0 ? msToSamples(FADE_MS.in, sampleRate) : 0;
  const fadeOut = span.end < samples.length ? msToSamples(FADE_MS.out, sampleRate) : 0;
  const eased = (share: number): number => (share < 1 ? Math.sin((Math.PI / 2) * share) ** 2 : 1);
  return fromLowBand(thump, factor, span.end - from)
    .subarray(span.start - from)
    .map((value, t, { length }) => value * eased((t + 1) / fadeIn) * eased((length - t) / fadeOut));
}

function blindHead({ sampleRate, channels }: Block, alarm: Alarm): Span {
  const { treble } = cellsOf(channels[alarm.channel].subarray(alarm.start, alarm.end), sampleRate, true);
  const peak = alarm.start + greatestIn(treble, 0, treble.length) * cellFactor(sampleRate);
  const [before, after] = [HEAD_MS.before, HEAD_MS.after].map((ms) => msToSamples(ms, sampleRate));
  return intersection({ start: peak - before, end: peak + after }, alarm);
}

function subtract(samples: Float64Array, wave: Float64Array, start: number): void {
  const end = Math.min(wave.length, samples.length - start);
  for (let t = Math.max(0, -start); t < end; t++) samples[start + t] -= wave[t];
}

/** It changes the block's channels. An alarm that lists its tail may reach past the block's ends. */
export function subtractTails(block: Block, alarms: Alarm[]): ChannelSpan[] {
  const { channels, sampleRate } = block;
  const whole = { start: 0, end: channels[0].length };
  const heads: ChannelSpan[] = [];
  const unknown: Alarm[] = [];
  for (const alarm of alarms.filter((each) => overlaps(each, whole))) {
    const { channel, start, kind } = alarm;
    const tail = tailIn(alarm);
    const inside = { ...alarm, ...intersection(alarm, whole) };
    if (tail) subtract(channels[channel], waveOf(tail, alarm, sampleRate), start);
    else unknown.push(inside);
    if (kind !== "crack") continue;
    const head = tail ? intersection({ start, end: start + tail.headEnd }, whole) : blindHead(block, inside);
    if (spanLength(head) > 0) heads.push({ channel, ...head });
  }
  channels.forEach((samples, channel) => {
    const spans = joinSpans(inChannel(unknown, channel));
    const waves = spans.map((span) => blindWave(block, samples, span));
    spans.forEach(({ start }, i) => subtract(samples, waves[i], start));
  });
  return heads;
}
