/**
 * Checks the work of all other repairs, and takes away what they left: pops, scuffs, clusters and dense crackle.
 * The network's estimate depends on the audio alone. Alarms only say where it is used, and how often it is refined.
 */
import type { Alarm, Span } from "../../../contract/alarm.ts";
import type { Block } from "../../basics/block.ts";
import { pairsOf } from "../../basics/pairs.ts";
import { release } from "../../basics/samples.ts";
import { inChannel, intersection, overlaps, spanLength } from "../../basics/spans.ts";
import { CELL } from "../../kernels/crackle-sizes.ts";
import { withKernels } from "../../kernels/kernels.ts";
import { addBursts, findBursts } from "../burst/burst.ts";
import { handlingOf } from "./detail.ts";
import { Excerpt } from "./excerpt.ts";
import { type CrackleTools, crackleTools, type Finding, runPass, type Stretch } from "./pass.ts";
import { changesByPass } from "./refine.ts";
import { subtract } from "./subtract.ts";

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
    const first = findings.map(({ change }) => change);
    const changes = changesByPass(tools, stretches, first, excerpt, alarms);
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
  return found;
}
