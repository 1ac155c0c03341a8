/** The piece of a master that a method works on. */

export interface Block {
  sampleRate: number;
  /** The master's frame number of the first sample. Analysis grids count from the master's start. */
  start: number;
  /** The step between sample values: 2^-15 for 16 bits. No noise estimate should fall below it. */
  quantum: number;
  /** True if they were stored as integers, and so cannot be NaN or infinite. */
  fromIntegers?: boolean;
  /** Finite samples, at least one a channel. They may reach either end of the master. Never modify them. */
  channels: Float64Array[];
}

export function msToSamples(ms: number, sampleRate: number): number {
  return Math.round((ms * sampleRate) / 1000);
}
