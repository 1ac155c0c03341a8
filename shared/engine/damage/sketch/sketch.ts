/** A recording in cells of two thirds of a millisecond: small enough to hold many turns of a disc at once. */
import type { Span } from "../../../contract/alarm.ts";
import type { AudioSource } from "../../../contract/audio.ts";
import { TAIL_RATE } from "../../../contract/template-set.ts";
import { finiteSamples, quantumOf, release } from "../../basics/samples.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { LOW_REACH, lowBandOf } from "../low-band.ts";

/** Below this a cell has too few samples to tell a blow from the music. */
export const LEAST_RATE = 8000;
const PIECE_CELLS = 1500;

/** One channel, a value for each cell. */
export interface Cells {
  /** The band below 500 Hz. */
  low: Float64Array;
  /** The power above about 1 kHz. */
  upper: Float64Array;
  /** The same, weighted towards 20 kHz. */
  treble: Float64Array;
}

export interface Sketch {
  /** Frames in a cell, and cells in a second. */
  factor: number;
  rate: number;
  /** The first cell's number. Cell n starts at the master's frame n·factor. */
  first: number;
  /** The least that any power is taken to be. */
  noiseVariance: number;
  channels: Cells[];
}

const strideOf = (sampleRate: number): number => Math.max(1, Math.floor(sampleRate / 44_100));

export function cellFactor(sampleRate: number): number {
  const stride = strideOf(sampleRate);
  return stride * Math.max(1, Math.round(sampleRate / stride / TAIL_RATE));
}

/** `isRough` takes each cell's mean for its low band, at a third of the cost. */
export function cellsOf(samples: Float64Array, sampleRate: number, isRough = false): Cells {
  const [factor, stride] = [cellFactor(sampleRate), strideOf(sampleRate)];
  const count = Math.floor(samples.length / factor);
  return withKernels((kernels) => {
    const x = scratch(Float64Array, 2 * stride + samples.length, 0).fill(samples[0], 0, 2 * stride);
    x.set(samples, 2 * stride);
    const [means, upper, treble] = [0, 1, 2].map(() => scratch(Float64Array, count));
    const from = x.byteOffset + 16 * stride;
    kernels.sketchCells(
      means.byteOffset,
      upper.byteOffset,
      treble.byteOffset,
      count,
      from,
      factor / stride,
      stride,
    );
    const low = isRough ? means.slice() : lowBandOf(samples, factor).subarray(0, count);
    return { low, upper: upper.slice(), treble: treble.slice() };
  });
}

export function emptySketch(sampleRate: number, quantum: number, first: number): Sketch {
  const factor = cellFactor(sampleRate);
  const noiseVariance = Math.max(quantum, 2 ** -20) ** 2 / 12;
  return { factor, rate: sampleRate / factor, first, noiseVariance, channels: [] };
}

/** Sketches stretches of one recording. It reads a second at a time, and each once if the stretches move forwards. */
export class Sketcher {
  readonly #source: AudioSource;
  readonly #factor: number;
  readonly #pieces = new Map<number, Promise<Cells[]>>();

  constructor(source: AudioSource) {
    this.#source = source;
    this.#factor = cellFactor(source.info.sampleRate);
  }

  async #read(piece: number): Promise<Cells[]> {
    const { sampleRate, sampleFormat, frames } = this.#source.info;
    const before = piece > 0 ? LOW_REACH : 0;
    const start = (piece * PIECE_CELLS - before) * this.#factor;
    const length = Math.min((before + PIECE_CELLS + LOW_REACH) * this.#factor, frames - start);
    const channels = await this.#source.read(start, length);
    const own = (values: Float64Array): Float64Array => values.subarray(before, before + PIECE_CELLS);
    const sketched = channels.map((samples) =>
      cellsOf(sampleFormat.kind === "int" ? samples : finiteSamples(samples), sampleRate),
    );
    release(channels);
    return sketched.map(({ low, upper, treble }) => ({
      low: own(low),
      upper: own(upper),
      treble: own(treble),
    }));
  }

  /** Of the cells of the master that lie in a span of frames. */
  async sketch({ start, end }: Span): Promise<Sketch> {
    const { sampleRate, sampleFormat, frames, channels } = this.#source.info;
    const first = Math.ceil(Math.max(0, start) / this.#factor);
    const count = Math.max(0, Math.floor(Math.min(end, frames) / this.#factor) - first);
    const sketch = emptySketch(sampleRate, quantumOf(sampleFormat), first);
    const room = (): Float64Array => new Float64Array(count);
    sketch.channels = Array.from({ length: channels }, () => ({
      low: room(),
      upper: room(),
      treble: room(),
    }));
    const firstPiece = Math.floor(first / PIECE_CELLS);
    // Calls overlap, so what lies a little behind may still be wanted.
    for (const piece of this.#pieces.keys())
      if (piece < firstPiece - count / PIECE_CELLS) this.#pieces.delete(piece);
    for (let piece = firstPiece; count > 0 && piece * PIECE_CELLS < first + count; piece++) {
      const reading = this.#pieces.get(piece) ?? this.#read(piece);
      this.#pieces.set(piece, reading);
      const offset = piece * PIECE_CELLS - first;
      (await reading).forEach((cells, channel) => {
        for (const name of ["low", "upper", "treble"] as const) {
          const wanted = cells[name].subarray(Math.max(0, -offset), count - offset);
          sketch.channels[channel][name].set(wanted, Math.max(0, offset));
        }
      });
    }
    return sketch;
  }
}
