/** Turns the crackle network's evidence into alarms, so that music which needs no repair keeps every bit. */
import { type Alarm, longestAlarm, type Span } from "../../../contract/alarm.ts";
import { msToSamples } from "../../basics/block.ts";
import { firstWhere, inChannel, intersection, joinSpans, spanLength, widened } from "../../basics/spans.ts";
import type { Evidence, Inspected } from "../../damage/crackle/crackle.ts";
import { crackleDetail } from "../../damage/crackle/detail.ts";
import { MOST_PASSES } from "../../damage/crackle/pass.ts";
import { CELL } from "../../kernels/crackle-sizes.ts";
import { isAttackAtEnd } from "../judge/ends.ts";
import { type Run, runsOf } from "./runs.ts";
import { sampledAmong } from "./samplers.ts";

export const T = {
  faint: 0.005,
  lone: 3.2,
  worn: -1,
  refine: 3,
  company: 5,
  near: -0.3,
  all: 0,
  spy: undefined,
  runs: undefined,
  trace: 0,
  pw: 1,
  twins: 1,
  plain: 0.7,
  much: 0.1,
  range: 3,
};

export interface CrackleSettings {
  crackle: number;
}

export const USUAL_CRACKLE = 50;
/** A longer run is a stretch of crackle, and no one sound. */
const LONGEST_SOUND_MS = 90;

/** The log odds that a run's change helps, plus the log of its size: a loud pop that stays costs more than a faint one. */
const meritOf = ({ probability, weight }: Run): number =>
  T.pw * Math.log(probability / (1 - probability)) + Math.log(weight) / 2;

function damageIn({ block, left, alarms }: Inspected, evidence: Evidence, readiness: number): Run[] {
  const { channel, cellLength } = evidence;
  const { sampleRate, channels } = block;
  const perSecond = (alarms.length * sampleRate) / channels[0].length / channels.length;
  const isPlain = T.plain && evidence.strengths.reduce((a, b) => a + b) < T.much * evidence.strengths.length && alarms.length > 30 && alarms.filter((a) => a.detail?.[1] === -1).length > T.plain * alarms.length;
  const wear = isPlain ? 0 : perSecond / (perSecond + T.company);
  const inTheOpen = T.lone + wear * (T.worn - T.lone);
  const repairs = joinSpans(inChannel(alarms, channel));
  const leastMerit = (run: Run): number => {
    const isAtRepair = !isPlain && repairs[firstWhere(repairs, ({ end }) => end > run.start)]?.start < run.end;
    return (isAtRepair ? Math.min(T.near, inTheOpen) : inTheOpen) - T.range * readiness;
  };
  const runs = runsOf(evidence);
  T.runs?.(
    runs.map((r) => ({
      ...r,
      start: r.start + block.start,
      end: r.end + block.start,
      channel,
      perSecond,
      touches: leastMerit(r) == T.near,
    })),
  );
  const sampled = T.twins ? sampledAmong(runs, left[channel], cellLength / CELL) : new Set();
  const isAttack = (run: Run): boolean =>
    spanLength(run) < msToSamples(LONGEST_SOUND_MS, sampleRate) &&
    isAttackAtEnd(left[channel], sampleRate, run);
  return runs.filter((run) => meritOf(run) > leastMerit(run) && !sampled.has(run) && !isAttack(run));
}

/** Of equal length, and none longer than `longest`. */
function piecesOf(span: Span, longest: number): Span[] {
  const count = Math.max(0, Math.ceil(spanLength(span) / longest));
  const cut = (piece: number): number => span.start + Math.round((piece * spanLength(span)) / count);
  return Array.from({ length: count }, (_, piece) => ({ start: cut(piece), end: cut(piece + 1) }));
}

export function findCrackle(inspected: Inspected, { crackle }: CrackleSettings): Alarm[] {
  if (crackle === 0) return [];
  T.spy?.(inspected);
  const readiness = crackle / USUAL_CRACKLE - 1;
  const longest = longestAlarm(inspected.block.sampleRate, "crackle") - 1;
  const alarmsOf = (run: Run, channel: number): Alarm[] =>
    piecesOf(intersection(run, inspected.wanted), longest).map(({ start, end }) => ({
      channel,
      start,
      end,
      kind: "crackle",
      score: Math.sqrt(run.peak),
      confidence: Math.round(1000 * run.probability) / 1000,
      origin: "method",
      state: "active",
      detail: crackleDetail({
        passes: T.all || (run.peak > T.refine * Math.exp(-2 * T.range * readiness) ? MOST_PASSES : 1),
        depth: Math.max(0, 1 - Math.sqrt(T.trace / run.peak)),
        fadesIn: start === run.start,
        fadesOut: end === run.end,
      }),
    }));
  return inspected
    .evidence()
    .flatMap((each) =>
      (T.all
        ? [{ ...widened(inspected.wanted, 999), peak: 1, probability: 1 }]
        : damageIn(inspected, each, readiness)
      ).flatMap((run) => alarmsOf(run, each.channel)),
    );
}
