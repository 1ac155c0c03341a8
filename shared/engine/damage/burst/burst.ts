/** Removes bursts from a block at any sample rate. The music is modelled near 48 kHz, and ultrasound is turned down. */
import type { ChannelSpan, Span } from "../../../contract/alarm.ts";
import { type Block, msToSamples } from "../../basics/block.ts";
import {
  byPosition,
  inChannel,
  intersection,
  joinSpans,
  overlaps,
  shifted,
  spanLength,
  widened,
} from "../../basics/spans.ts";
import { median } from "../../dsp/statistics.ts";
import { fromLowBand, LOW_REACH, lowBandOf } from "../low-band.ts";
import { envelopeOf } from "../prior.ts";
import { AROUND_MS, type Care, type Excerpt, FRAME_MS, LONGEST_ORDER_MS, withoutBursts } from "./separate.ts";

const LEAST_WORKING_RATE = 44_100;
const ULTRASOUND_ENVELOPE_MS = 0.2;
/** Ultrasound is the burst's where its power is more than this many times the usual. */
const ULTRASOUND_EXCESS = 3;

function atWorkingRate(excerpt: Excerpt, spans: Span[], care: Care): Float64Array {
  const { samples, other, sampleRate, noiseVariance } = excerpt;
  const factor = Math.floor(sampleRate / LEAST_WORKING_RATE);
  if (factor <= 1) return withoutBursts(excerpt, spans, care);
  const low = lowBandOf(samples, factor);
  const lowSpans = spans.map(({ start, end }) => ({
    start: Math.max(0, Math.floor(start / factor) - LOW_REACH),
    end: Math.min(low.length, Math.ceil(end / factor) + LOW_REACH),
  }));
  const working = {
    sampleRate: sampleRate / factor,
    noiseVariance: noiseVariance / factor,
    samples: low,
    other: other && lowBandOf(other, factor),
  };
  const repaired = withoutBursts(working, lowSpans, care);
  const change = fromLowBand(
    repaired.map((value, t) => value - low[t]),
    factor,
    samples.length,
  );
  const high = fromLowBand(low, factor, samples.length).map((value, t) => samples[t] - value);
  const powers = envelopeOf(high, (ULTRASOUND_ENVELOPE_MS * sampleRate) / 1000);
  const sides = [powers.subarray(0, spans[0].start), powers.subarray(spans[spans.length - 1].end)];
  const allowed = ULTRASOUND_EXCESS * Math.max(noiseVariance, ...sides.map(median));
  return samples.map((value, t) => value + change[t] - high[t] * Math.max(0, 1 - allowed / powers[t]));
}

/** What to subtract from a channel, from `start` on. */
export interface Burst {
  channel: number;
  start: number;
  samples: Float64Array;
}

export function addBursts(channels: Float64Array[], bursts: Burst[], gain: number): void {
  for (const { channel, start, samples } of bursts) {
    for (let t = 0; t < samples.length; t++) channels[channel][start + t] += gain * samples[t];
  }
}

export interface BurstOptions {
  care: Care;
  /** Earlier estimates that the block has had subtracted, so that no burst misleads its neighbours. */
  sketched?: Burst[];
  /** Bursts that have no part in this are passed over. */
  wanted?: Span;
}

/** What is left of the bursts in `spans`. Each is found from the block alone, so their order does not matter. */
export function findBursts(
  block: Block,
  spans: ChannelSpan[],
  { care, sketched = [], wanted }: BurstOptions,
): Burst[] {
  const { sampleRate, quantum, channels } = block;
  const sorted = spans.toSorted(byPosition);
  const noiseVariance = Math.max(quantum, 2 ** -20) ** 2 / 12;
  const factor = Math.max(1, Math.floor(sampleRate / LEAST_WORKING_RATE));
  return channels.flatMap((all, channel) => {
    const own = joinSpans(inChannel(sorted, channel));
    const partner = channel ^ 1;
    return joinSpans(own, msToSamples(LONGEST_ORDER_MS, sampleRate)).flatMap((group) => {
      if (wanted && !overlaps(group, wanted)) return [];
      const isLong = spanLength(group) > msToSamples(1.4 * FRAME_MS, sampleRate);
      const margin = msToSamples(isLong ? AROUND_MS : FRAME_MS, sampleRate) + 4 * LOW_REACH * factor;
      const heard = intersection(widened(group, margin), { start: 0, end: all.length });
      const samples = all.slice(heard.start, heard.end);
      const earlier = sketched.filter(
        (each) => each.channel === channel && each.start >= group.start && each.start < group.end,
      );
      addBursts(
        [samples],
        earlier.map((each) => ({ ...each, channel: 0, start: each.start - heard.start })),
        1,
      );
      const isAlone = care === "final" && !inChannel(sorted, partner).some((span) => overlaps(span, group));
      const other = isAlone ? channels[partner]?.subarray(heard.start, heard.end) : undefined;
      const members = own.filter((span) => overlaps(span, group)).map((span) => shifted(span, -heard.start));
      const repaired = atWorkingRate({ sampleRate, noiseVariance, samples, other }, members, care);
      return members.map(({ start, end }) => ({
        channel,
        start: heard.start + start,
        samples: all
          .slice(heard.start + start, heard.start + end)
          .map((value, t) => value - repaired[start + t]),
      }));
    });
  });
}
