/**
 * How well alarms fit the true clicks.
 * Overlap and coverage are those of Niedźwiecki & Ciołek's template-matching paper.
 */
import type { ChannelSpan, Span } from "../contract/alarm.ts";
import { byPosition, inChannel, intersection, joinSpans, spanLength } from "../engine/basics/spans.ts";

/** Shares from 0 to 1, or NaN where there is nothing to take a share of. */
export interface DetectionMeasures {
  /** Intersection over union with the best-fitting click, averaged over the alarms that touch one. */
  overlap: number;
  /** The clicks' energy that lies inside alarms. */
  coverage: number;
  /** Damaged samples outside every alarm. */
  missedSamples: number;
  /** Sound samples inside an alarm. */
  falseSamples: number;
  /** Clicks that no alarm touches. */
  missedClicks: number;
  /** Alarms that touch no click. */
  falseAlarms: number;
}

export interface Detection {
  reference: Float64Array[];
  /** The reference with the clicks. */
  input: Float64Array[];
  truth: ChannelSpan[];
  alarms: ChannelSpan[];
}

/** One channel's spans in order, with those that overlap joined. */
function disjointSpans(spans: ChannelSpan[], channel: number): Span[] {
  return joinSpans(inChannel(spans, channel).sort(byPosition), -1);
}

/** Pools any number of pieces of audio. */
export class DetectionMeter {
  #samples = 0;
  #damagedSamples = 0;
  #alarmedSamples = 0;
  #caughtSamples = 0;
  #energy = 0;
  #caughtEnergy = 0;
  #clicks = 0;
  #caughtClicks = 0;
  #alarms = 0;
  #trueAlarms = 0;
  #overlapSum = 0;

  add({ reference, input, truth, alarms }: Detection): this {
    reference.forEach((clean, channel) => {
      const energyIn = (start: number, end: number): number => {
        let energy = 0;
        for (let n = start; n < end; n++) energy += (input[channel][n] - clean[n]) ** 2;
        return energy;
      };
      this.#samples += clean.length;
      this.#addChannel(disjointSpans(truth, channel), disjointSpans(alarms, channel), energyIn);
    });
    return this;
  }

  measures(): DetectionMeasures {
    return {
      overlap: this.#overlapSum / this.#trueAlarms,
      coverage: this.#caughtEnergy / this.#energy,
      missedSamples: 1 - this.#caughtSamples / this.#damagedSamples,
      falseSamples: (this.#alarmedSamples - this.#caughtSamples) / (this.#samples - this.#damagedSamples),
      missedClicks: 1 - this.#caughtClicks / this.#clicks,
      falseAlarms: 1 - this.#trueAlarms / this.#alarms,
    };
  }

  #addChannel(clicks: Span[], alarms: Span[], energyIn: (start: number, end: number) => number): void {
    for (const { start, end } of clicks) {
      this.#damagedSamples += end - start;
      this.#energy += energyIn(start, end);
    }
    const caught = new Set<Span>();
    let first = 0;
    for (const alarm of alarms) {
      while (first < clicks.length && clicks[first].end <= alarm.start) first++;
      let bestOverlap = 0;
      for (let i = first; i < clicks.length && clicks[i].start < alarm.end; i++) {
        const click = clicks[i];
        const { start, end } = intersection(alarm, click);
        const union = spanLength(alarm) + spanLength(click) - (end - start);
        bestOverlap = Math.max(bestOverlap, (end - start) / union);
        this.#caughtSamples += end - start;
        this.#caughtEnergy += energyIn(start, end);
        caught.add(click);
      }
      this.#alarmedSamples += spanLength(alarm);
      this.#trueAlarms += Number(bestOverlap > 0);
      this.#overlapSum += bestOverlap;
    }
    this.#clicks += clicks.length;
    this.#caughtClicks += caught.size;
    this.#alarms += alarms.length;
  }
}

export function measureDetection(detection: Detection): DetectionMeasures {
  return new DetectionMeter().add(detection).measures();
}

/** A click or its repair can equal the other signal by chance for this many samples in a row. */
const CHANCE_AGREEMENT = 2;

/** Where two signals differ: the clicks of a damaged copy, or the alarms of a declicker that reports none. */
export function differingSpans(first: Float64Array[], second: Float64Array[]): ChannelSpan[] {
  return first.flatMap((samples, channel) => {
    const spans: ChannelSpan[] = [];
    for (let n = 0; n < samples.length; n++) {
      if (samples[n] === second[channel][n]) continue;
      const last = spans.at(-1);
      if (last && n - last.end <= CHANCE_AGREEMENT) last.end = n + 1;
      else spans.push({ channel, start: n, end: n + 1 });
    }
    return spans;
  });
}
