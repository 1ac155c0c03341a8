/** Turns the crackle network's evidence into alarms, so that music which needs no repair keeps every bit. */
import { type Alarm, longestAlarm, type Span } from "../../contract/alarm.ts";
import type { Block } from "../basics/block.ts";
import { intersection, joinSpans, spanLength, widened } from "../basics/spans.ts";
import type { Evidence, Inspected } from "../damage/crackle/crackle.ts";
import { crackleDetail } from "../damage/crackle/detail.ts";
import { MOST_PASSES } from "../damage/crackle/pass.ts";
import { probabilityOf } from "./judge/network.ts";

export const T = {
  faint: 0.002,
  margin: 2,
  join: 4,
  least: 0.3,
  lone: 0.9,
  worn: 0.6,
  refine: 20,
  company: 4,
  passes: MOST_PASSES,
  loneLeast: 3,
};

export interface CrackleSettings {
  crackle: number;
  depth: number;
}

interface Run extends Span {
  /** The sum of its cells' strengths, and their largest. */
  weight: number;
  peak: number;
  probability: number;
}

/** In cells. */
function runsOf({ strengths, odds }: Evidence): Run[] {
  const cells: Span[] = [];
  for (let cell = 0; cell < strengths.length; cell++)
    if (strengths[cell] > T.faint) cells.push({ start: cell, end: cell + 1 });
  return joinSpans(cells, 2 * T.margin + T.join).map((run) => {
    let [weight, peak, sure, all] = [0, 0, 0, 0];
    for (let cell = run.start; cell < run.end; cell++) {
      const say = Math.sqrt(strengths[cell]);
      weight += strengths[cell];
      peak = Math.max(peak, strengths[cell]);
      sure += say * probabilityOf(odds[cell]);
      all += say;
    }
    return { ...widened(run, T.margin), weight, peak, probability: sure / all };
  });
}

function alarmsOf(
  block: Block,
  wanted: Span,
  evidence: Evidence,
  clicks: Alarm[],
  settings: CrackleSettings,
): Alarm[] {
  const { channel, origin, cellLength } = evidence;
  const perSecond = (clicks.length * block.sampleRate) / block.channels[0].length / block.channels.length;
  const wear = perSecond / (perSecond + T.company);
  const leastProbability = T.lone + wear * (T.worn - T.lone);
  const leastWeight = T.loneLeast * (T.least / T.loneLeast) ** wear;
  const longest = longestAlarm(block.sampleRate, "crackle") - 1;
  return runsOf(evidence)
    .filter(({ weight, probability }) => weight > leastWeight && probability > leastProbability)
    .flatMap((run) => {
      const whole = { start: origin + run.start * cellLength, end: origin + run.end * cellLength };
      const span = intersection(whole, wanted);
      const pieces = Math.max(0, Math.ceil(spanLength(span) / longest));
      const cut = (piece: number): number => span.start + Math.round((piece * spanLength(span)) / pieces);
      return Array.from({ length: pieces }, (_, piece): Alarm => {
        const [start, end] = [cut(piece), cut(piece + 1)];
        return {
          channel,
          start,
          end,
          kind: "crackle",
          score: Math.sqrt(run.peak),
          confidence: Math.round(1000 * run.probability) / 1000,
          origin: "method",
          state: "active",
          detail: crackleDetail({
            passes: run.weight > T.refine ? T.passes : 1,
            depth: settings.depth / 100,
            fadesIn: start === whole.start,
            fadesOut: end === whole.end,
          }),
        };
      });
    });
}

export function findCrackle(
  { block, wanted, alarms, evidence }: Omit<Inspected, "channels">,
  settings: CrackleSettings,
): Alarm[] {
  if (settings.crackle === 0) return [];
  return evidence().flatMap((each) => alarmsOf(block, wanted, each, alarms, settings));
}
