/** Groups the cells in which the crackle network would change something. */
import type { Span } from "../../../contract/alarm.ts";
import { joinSpans, widened } from "../../basics/spans.ts";
import type { Evidence } from "../../damage/crackle/crackle.ts";
import { probabilityOf } from "../judge/network.ts";

/** In cells: a run reaches this far past its last strong one, and runs nearer than the gap are one. */
const MARGIN = 2;
const GAP = 4;
/** Its ends are trimmed to the cells with this share of its peak. */
const CORE = 1e-3;

/** Positions are the block's. */
export interface Run extends Span {
  /** The sum of its cells' strengths. */
  weight: number;
  /** The largest of them, and where that cell starts. */
  peak: number;
  peakAt: number;
  /** That the change helps. */
  probability: number;
}

/** Of the cells that are stronger than `faint`. */
export function runsOf({ strengths, odds, origin, cellLength }: Evidence, faint: number): Run[] {
  const cells: Span[] = [];
  for (let cell = 0; cell < strengths.length; cell++)
    if (strengths[cell] > faint) cells.push({ start: cell, end: cell + 1 });
  const toBlock = (cell: number): number => origin + cell * cellLength;
  return joinSpans(cells, 2 * MARGIN + GAP).map((run) => {
    let [weight, strongest, sure, all] = [0, run.start, 0, 0];
    for (let cell = run.start; cell < run.end; cell++) {
      const say = Math.sqrt(strengths[cell]);
      weight += strengths[cell];
      if (strengths[cell] > strengths[strongest]) strongest = cell;
      sure += say * probabilityOf(odds[cell]);
      all += say;
    }
    const core = { ...run };
    while (strengths[core.start] < CORE * strengths[strongest]) core.start++;
    while (strengths[core.end - 1] < CORE * strengths[strongest]) core.end--;
    const { start, end } = widened(core, MARGIN);
    return {
      start: toBlock(start),
      end: toBlock(end),
      weight,
      peak: strengths[strongest],
      peakAt: toBlock(strongest),
      probability: sure / all,
    };
  });
}
