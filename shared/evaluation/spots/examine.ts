/** Finds one tile's spots, and how much damage is left in it. */
import type { Span } from "../../contract/alarm.ts";
import { LEAST_REMAINING } from "../../contract/spots.ts";
import { spanLength } from "../../engine/basics/spans.ts";
import { fromDecibels } from "../peaq/bands.ts";
import { discountAttacks } from "./attacks.ts";
import { withFaults } from "./faults/faults.ts";
import { describeTile } from "./features.ts";
import { type HeardFrame, INAUDIBLE, listen } from "./listener.ts";
import { middleOf, spotsIn } from "./peaks.ts";
import type { TileFindings, TileTask } from "./tiles.ts";

export type { TileFindings, TileTask };

/** A track's rating is exact to about this. */
const PART_SECONDS = 0.5;

function levelsOf(frames: HeardFrame[], tile: Span, sampleRate: number): number[] {
  const parts = Math.max(1, Math.round(spanLength(tile) / sampleRate / PART_SECONDS));
  const [sums, counts] = [0, 0].map(() => new Array<number>(parts).fill(0));
  for (const frame of frames) {
    const part = Math.floor((parts * (middleOf(frame) - tile.start)) / spanLength(tile));
    if (part < 0 || part >= parts) continue;
    sums[part] += fromDecibels(frame.total) - fromDecibels(INAUDIBLE);
    counts[part]++;
  }
  const least = fromDecibels(LEAST_REMAINING);
  return sums.map((sum, part) => Math.round(100 * Math.log10(least + sum / Math.max(1, counts[part]))) / 10);
}

/** Pure: it depends on the task alone, and leaves its arrays as they were. */
export function examineTile(task: TileTask): TileFindings {
  const heard = describeTile(task, listen).map((frames, channel) => discountAttacks(frames, channel, task));
  const spots = heard.flatMap((frames, channel) => spotsIn(frames, channel, task));
  const levels = levelsOf(heard.flat(), task.tile, task.sampleRate);
  return withFaults({ tile: task.tile, spots, levels }, task);
}
