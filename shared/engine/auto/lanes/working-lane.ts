/** Clicks are found and fitted at a working rate near 48 kHz, where the music is. Higher rates are divided down. */
import type { Block } from "../../basics/block.ts";
import type { Kernels } from "../../kernels/kernels.ts";
import { Band } from "./band.ts";
import { type Lane, loadLane, PADDING } from "./lane.ts";

export const workingFactor = (sampleRate: number): number => Math.max(1, Math.floor(sampleRate / 44_100));

export class WorkingLane {
  /** At the master's rate. */
  readonly full: Lane;
  /** Absent where the master's rate is the working rate. */
  readonly band: Band | undefined;
  readonly lane: Lane;

  constructor(kernels: Kernels, block: Block, samples: Float64Array) {
    const factor = workingFactor(block.sampleRate);
    // Finer steps than these only hold the converter's noise.
    this.full = loadLane(samples, block.start, Math.max(block.quantum, 2 ** -20));
    this.band = factor > 1 ? new Band(kernels, this.full, this.full.samples, factor) : undefined;
    this.lane = this.band?.lane ?? this.full;
  }

  toBlock(index: number): number {
    return (this.band?.toParent(index) ?? index) - PADDING;
  }

  fromBlock(position: number): number {
    return this.band?.fromParent(position + PADDING) ?? position + PADDING;
  }
}
