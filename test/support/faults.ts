/** Plants the faults of a transfer in one channel, and finds them without the listener. */
import { LEAST_REMAINING } from "../../shared/contract/spots.ts";
import { withFaults } from "../../shared/evaluation/spots/faults/faults.ts";
import { rankSpots } from "../../shared/evaluation/spots/rank.ts";
import { tileTasks } from "./spots.ts";

export const faultsInTile = (task) =>
  withFaults({ tile: task.tile, spots: [], levels: new Array(10).fill(LEAST_REMAINING) }, task);

export const faultsOf = (side) =>
  rankSpots(
    tileTasks(side).map(faultsInTile),
    { start: 0, end: side.original[0].length },
    side.sampleRate ?? 48_000,
  );

/** From `start` on, the samples are multiplied by `gain`, or with "held" keep the first one's value. */
export const withDropout = (x: Float64Array, start: number, length: number, gain: number | "held" = 0) =>
  x.map((value, t) => (t < start || t >= start + length ? value : gain === "held" ? x[start] : gain * value));

/** At `at` the sound goes on from `shift` samples later, or earlier if that is negative. */
export function withJump(x: Float64Array, at: number, shift: number) {
  const jumped = new Float64Array(x.length - shift);
  jumped.set(x.subarray(0, at));
  jumped.set(x.subarray(at + shift), at);
  return jumped;
}

export const clippedAt = (x: Float64Array, ceiling: number) =>
  x.map((value) => Math.max(-ceiling, Math.min(ceiling, value)));
