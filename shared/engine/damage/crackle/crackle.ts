/**
 * Checks the work of all other repairs, and takes away what they left: pops, scuffs, clusters and dense crackle.
 * The network's estimate depends on the audio alone. Alarms only say where it is used, and how often it is refined.
 */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import type { Block } from "../../basics/block.ts";
import { pairsOf } from "../../basics/pairs.ts";
import { release } from "../../basics/samples.ts";
import { inChannel, intersection, joinSpans, overlaps, spanLength, widened } from "../../basics/spans.ts";
import { CELL, HOP } from "../../kernels/crackle-sizes.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { addBursts, findBursts } from "../burst/burst.ts";
import { handlingOf } from "./detail.ts";
import { Excerpt } from "./excerpt.ts";
import { type CrackleTools, crackleTools, type Finding, runPass, type Stretch } from "./pass.ts";

/** What the first pass says of one channel's cells. */
export interface Evidence extends Omit<Finding, "change"> {
  channel: number;
  /** The block's position of cell 0, and a cell's length there. */
  origin: number;
  cellLength: number;
}

/** A pair of a block's channels, or one alone, after all its other repairs. */
export interface Inspected {
  /** As it was. */
  block: Block;
  /** All its channels, as those repairs have left them. */
  left: Float64Array[];
  wanted: Span;
  channels: number[];
  /** Of those repairs, in every channel. */
  alarms: Alarm[];
  /** Runs the network. Its result lasts until the inspection ends. */
  evidence(): Evidence[];
}

/** Names the crackle in the inspected channels. */
export type CrackleFinder = (inspected: Inspected) => Alarm[];

/** The block as it was, its channels as repaired so far, and all the alarms of those repairs. */
export interface Repairs {
  block: Block;
  channels: Float64Array[];
  alarms: Alarm[];
}

/** Later passes hear this many hops on either side of their alarms. */
const REFINING_HOPS = 5;

/** `out` starts at `origin`. */
function setDifference(
  out: Float64Array,
  origin: number,
  x: Float64Array,
  y: Float64Array,
  { start, end }: Span,
): void {
  for (let t = start; t < end; t++) out[t - origin] = x[t] - y[t];
}

function stretchOf({ block, channels, alarms }: Repairs, excerpt: Excerpt, channel: number): Stretch {
  const { heard } = excerpt;
  const [original, left] = [block.channels[channel], channels[channel]];
  const taken = new Float64Array(spanLength(heard));
  const own = inChannel(alarms, channel).filter((alarm) => overlaps(alarm, heard));
  // Only what the clicks' repair took may be given back.
  for (const alarm of [...own.filter(({ kind }) => !kind), ...own.filter(({ kind }) => kind)]) {
    const span = intersection(alarm, heard);
    if (alarm.kind) taken.fill(0, span.start - heard.start, span.end - heard.start);
    else setDifference(taken, heard.start, original, left, span);
  }
  const stretch = {
    left: excerpt.load(left.subarray(heard.start, heard.end), { continued: true }),
    taken: excerpt.load(taken, { continued: false }),
  };
  release([taken]);
  return stretch;
}

/** Runs pass number `pass` on what the earlier ones leave round `spans`. Returns the sum of all their changes. */
function refined(
  tools: CrackleTools,
  stretches: Stretch[],
  earlier: Float32Array[],
  spans: Span[],
  pass: number,
): Float32Array[] {
  const totals = earlier.map((change) => scratch(Float32Array, change));
  const whole = { start: 0, end: totals[0].length };
  const regions = spans
    .map(({ start, end }) => ({ start: HOP * Math.floor(start / HOP), end: HOP * Math.ceil(end / HOP) }))
    .map((hops) => intersection(widened(hops, REFINING_HOPS * HOP), whole));
  for (const { start, end } of joinSpans(regions)) {
    withKernels((kernels) => {
      const rest = stretches.map((stretch, side) => {
        const [left, taken] = [stretch.left, stretch.taken].map((x) =>
          scratch(Float32Array, x.subarray(start, end)),
        );
        const change = earlier[side].subarray(start).byteOffset;
        kernels.subtractSingles(left.byteOffset, change, left.length);
        kernels.addSingles(taken.byteOffset, change, taken.length);
        return { left, taken };
      });
      runPass(tools, rest, pass).forEach(({ change }, side) =>
        kernels.addSingles(totals[side].subarray(start).byteOffset, change.byteOffset, change.length),
      );
    });
  }
  return totals;
}

/** The fades began `before` samples earlier than these arrays, and end `after` samples later. */
function subtractFaded(
  samples: Float64Array,
  change: ArrayLike<number>,
  depth: number,
  fade: number,
  before: number,
  after: number,
): void {
  for (let n = 0, { length } = samples; n < length; n++) {
    const edge = Math.min(fade, before + n + 1, after + length - n);
    // Floats far past full scale overflow singles, and are left as they are.
    if (Number.isFinite(change[n])) samples[n] -= (depth * change[n] * edge) / fade;
  }
}

/** `changes` holds the channel's change after each pass. Where alarms overlap, the later one counts. */
function subtract(samples: Float64Array, excerpt: Excerpt, changes: Float32Array[], alarms: Alarm[]): void {
  const fade = CELL * excerpt.factor;
  const results = alarms.map((alarm) => {
    const { passes, depth, fadesIn, fadesOut } = handlingOf(alarm);
    const span = intersection(alarm, excerpt.heard);
    const change = excerpt.unload(changes[passes - 1], span);
    const result = scratch(Float64Array, samples.subarray(span.start, span.end));
    const [before, after] = [
      fadesIn ? span.start - alarm.start : fade,
      fadesOut ? alarm.end - span.end : fade,
    ];
    subtractFaded(result, change, depth, fade, before, after);
    return result;
  });
  alarms.forEach(({ start }, i) => samples.set(results[i], Math.max(start, excerpt.heard.start)));
}

function treatPair(
  repairs: Repairs,
  excerpt: Excerpt,
  pair: number[],
  find: (evidence: () => Evidence[]) => Alarm[],
): Alarm[] {
  return withKernels((kernels) => {
    let survey: { tools: CrackleTools; stretches: Stretch[]; findings: Finding[] } | undefined;
    const surveyed = (): NonNullable<typeof survey> => {
      if (survey) return survey;
      const [tools, stretches] = [
        crackleTools(kernels),
        pair.map((channel) => stretchOf(repairs, excerpt, channel)),
      ];
      return (survey = { tools, stretches, findings: runPass(tools, stretches, 0) });
    };
    const grid = { origin: excerpt.toBlock(0), cellLength: CELL * excerpt.factor };
    const alarms = find(() =>
      surveyed().findings.map(({ strengths, odds }, side) => ({
        channel: pair[side],
        strengths,
        odds,
        ...grid,
      })),
    );
    if (alarms.length === 0) return [];

    const { tools, stretches, findings } = surveyed();
    const changes = [findings.map(({ change }) => change)];
    for (
      let pass = 1, wanting = alarms;
      (wanting = wanting.filter((each) => handlingOf(each).passes > pass)).length;
      pass++
    ) {
      const spans = wanting.map(({ start, end }) => ({
        start: excerpt.fromBlock(start),
        end: excerpt.fromBlock(end) + 1,
      }));
      changes.push(
        refined(
          tools,
          stretches,
          changes[pass - 1],
          spans.sort((a, b) => a.start - b.start),
          pass,
        ),
      );
    }
    pair.forEach((channel, side) => {
      const own = changes.map((both) => both[side]);
      withKernels(() => subtract(repairs.channels[channel], excerpt, own, inChannel(alarms, channel)));
    });
    return alarms;
  });
}

/** Repairs in place, and rightly within `wanted`, the crackle that `find` names. Returns its alarms. */
export function removeCrackle(repairs: Repairs, wanted: Span, find: CrackleFinder): Alarm[] {
  const { block, alarms } = repairs;
  const excerpt = new Excerpt(block, wanted);
  if (spanLength(excerpt.heard) <= 0) return [];
  // A gap's fill owes nothing to what was there, and stays as it is.
  const fills = alarms
    .filter(({ kind }) => kind === "gap")
    .map(({ channel, start, end }) => ({
      channel,
      start,
      samples: repairs.channels[channel].slice(start, end),
    }));
  const found = pairsOf(block).flatMap((channels) =>
    treatPair(repairs, excerpt, channels, (evidence) =>
      find({ block, left: repairs.channels, wanted, channels, alarms, evidence }),
    ),
  );
  const solved = found.filter((alarm) => handlingOf(alarm).isSolved);
  addBursts(
    repairs.channels,
    findBursts({ ...block, channels: repairs.channels }, solved, { care: "final" }),
    -1,
  );
  for (const { channel, start, samples } of fills) repairs.channels[channel].set(samples, start);
  return found;
}
