/**
 * Interpolates each gap twice, with a model of the music that leads up to it and one of the music that follows,
 * and blends the two by their inverse residual variances (Niedźwiecki & Ciołek 2013).
 */
import type { Alarm, ChannelSpan, Span } from "../../contract/alarm.ts";
import { type Block, msToSamples } from "../basics/block.ts";
import { fitBlockModel } from "../model/block-model.ts";
import { inChannel, intersection, joinSpans, shifted, spanLength, widened } from "../basics/spans.ts";
import { fillGaps } from "./fill-gaps.ts";
import {
  interpolateAlarms,
  interpolateSpans,
  interpolationContextMs,
  orderAtRate,
  windowAround,
  windowLength,
} from "./interpolate.ts";

/** A model of one channel, or of several together. */
export interface GapModel {
  /** Of each channel's residual. */
  variances: number[];
  /** In place. The gaps are sorted by start, and at least the order from both ends. */
  fill(channels: Float64Array[], gaps: ChannelSpan[]): void;
}

export interface Pass {
  order: number;
  /** The number of samples that a model is fitted to. */
  window: number;
  /** Without it, one model is centred on the gaps. */
  bidirectional: boolean;
  fit(channels: Float64Array[]): GapModel;
}

/** The order of the estimate that the models of a pass are first fitted to. */
export const ROUGH_ORDER = 32;
/** A longer gap would bias a model whose window holds it. */
const LONGEST_BLENDED_MS = 5;
const CELLS_PER_WINDOW = 4;

const excerpt = (channels: Float64Array[], { start, end }: Span): Float64Array[] =>
  channels.map((samples) => samples.slice(start, end));

/**
 * A better `estimate` of `gaps`, which are sorted by start. The models lie on the master's grid, so the one
 * that follows a cell's gaps also leads up to the next cell's.
 */
export function refineGaps(
  estimate: Float64Array[],
  gaps: ChannelSpan[],
  origin: number,
  pass: Pass,
): Float64Array[] {
  const refined = estimate.map((samples) => samples.slice());
  const whole = { start: 0, end: estimate[0].length };
  const cellLength = Math.ceil(pass.window / CELLS_PER_WINDOW);
  const cellOf = (gap: Span): number => Math.floor((origin + gap.start) / cellLength);
  let latest: { place: number; model: GapModel } | undefined;
  const modelAt = (place: number): GapModel => {
    if (latest?.place !== place) {
      const centre = place * cellLength - origin;
      const window = windowAround({ start: centre, end: centre }, pass.window, whole.end);
      latest = { place, model: pass.fit(excerpt(estimate, window)) };
    }
    return latest.model;
  };

  let pending: ChannelSpan[] = [];
  for (let first = 0, next = 0, seen = 0; first < gaps.length; first = next) {
    const cell = cellOf(gaps[first]);
    while (next < gaps.length && cellOf(gaps[next]) === cell) next++;
    const own = gaps.slice(first, next);
    // Gaps within reach of the filter are solved along with this cell's, but keep their own cell's result.
    const reach = widened({ start: own[0].start, end: Math.max(...own.map(({ end }) => end)) }, pass.order);
    while (seen < gaps.length && gaps[seen].start < reach.end) pending.push(gaps[seen++]);
    pending = pending.filter(({ end }) => end > reach.start);
    const context = intersection(widened(reach, pass.order), whole);
    const unknown = pending
      .map((gap) => shifted({ ...gap, ...intersection(gap, reach) }, -context.start))
      .filter((gap) => spanLength(gap) > 0);

    const [forward, backward = forward] = (pass.bidirectional ? [cell, cell + 1] : [cell + 0.5]).map(
      (place) => {
        const model = modelAt(place);
        const filled = excerpt(estimate, context);
        model.fill(filled, unknown);
        return { filled, variances: model.variances };
      },
    );
    for (const { channel, start, end } of own) {
      const weight = backward.variances[channel] / (forward.variances[channel] + backward.variances[channel]);
      for (let t = start, k = start - context.start; t < end; t++, k++)
        refined[channel][t] =
          weight * forward.filled[channel][k] + (1 - weight) * backward.filled[channel][k];
    }
  }
  return refined;
}

/**
 * One channel with all its alarms roughly filled, and the `gaps` that are left for `refineGaps`. Long gaps, and
 * those with music on one side only, are not: they are interpolated at `repairOrder` at once.
 */
export function roughEstimate(
  block: Block,
  channel: number,
  alarms: Alarm[],
  repairOrder: number,
): { estimate: Float64Array; gaps: ChannelSpan[] } {
  const samples = block.channels[channel];
  const margin = 2 * orderAtRate(repairOrder, block.sampleRate);
  const longest = msToSamples(LONGEST_BLENDED_MS, block.sampleRate);
  const canBlend = (gap: Span): boolean =>
    spanLength(gap) <= longest && gap.start >= margin && gap.end + margin <= samples.length;
  const all = joinSpans(inChannel(alarms, channel));
  const rough = interpolateSpans(block, samples, all, Math.min(repairOrder, ROUGH_ORDER));
  return {
    estimate: interpolateSpans(
      block,
      rough,
      all.filter((gap) => !canBlend(gap)),
      repairOrder,
    ),
    gaps: all.filter(canBlend).map((gap) => ({ ...gap, channel })),
  };
}

function scalarPass({ sampleRate, quantum }: Block, repairOrder: number): Pass {
  const order = orderAtRate(repairOrder, sampleRate);
  return {
    order,
    window: windowLength(order, sampleRate),
    bidirectional: true,
    fit([samples]) {
      const model = fitBlockModel(samples, order, quantum ** 2 / 12);
      return { variances: [model.variance], fill: ([filled], gaps) => fillGaps(filled, gaps, model) };
    },
  };
}

/** The context of a blended repair: a model lies up to a cell from its gaps. `window` is its longest. */
export function blendContextMs(
  repairOrder: number,
  sampleRate: number,
  window: number = windowLength(orderAtRate(repairOrder, sampleRate), sampleRate),
): number {
  const farthest = LONGEST_BLENDED_MS + (1000 * window * (0.5 + 1 / CELLS_PER_WINDOW)) / sampleRate;
  return Math.max(farthest, interpolationContextMs(repairOrder, sampleRate));
}

/** The `repair` of a method with a `bidirectional` switch, channel by channel. */
export function interpolateEitherWay(
  block: Block,
  alarms: Alarm[],
  settings: { repairOrder: number; bidirectional: boolean },
): Float64Array[] {
  if (!settings.bidirectional) return interpolateAlarms(block, alarms, settings);
  return block.channels.map((_, channel) => {
    const { estimate, gaps } = roughEstimate(block, channel, alarms, settings.repairOrder);
    const alone = gaps.map((gap) => ({ ...gap, channel: 0 }));
    return refineGaps([estimate], alone, block.start, scalarPass(block, settings.repairOrder))[0];
  });
}
