/** Spectrogram tiles with a long window, for what lasts: rumble, hum and its harmonics. */
import { setImmediate } from "node:timers/promises";
import {
  framesPerColumn,
  SPECTROGRAM_COLUMNS as COLUMNS,
  SPECTROGRAM_ROWS as ROWS,
} from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import type { FrequencyAxis } from "../../shared/contract/frequency-axis.ts";
import { mapInOrder } from "../../shared/engine/basics/in-order.ts";
import { fftSizeFor, planFft } from "../../shared/engine/dsp/fft.ts";
import { withKernels } from "../../shared/engine/kernels/kernels.ts";
import { hannWindow, levelOf, raiseRows, readPadded, rowEdges } from "./spectrum-rows.ts";

/** The rate is halved while it stays this many times the highest frequency shown. Aliases are then 75 dB down. */
const OVERSAMPLING = 10;
const SHORTEST_WIDTH = 64;
/** A spectrum changes little in this share of a window, so the columns between are interpolated. */
const STEP_SHARE = 1 / 8;
/** Windows that overlap are read together, about this many frames at a time. */
const RUN_FRAMES = 1 << 18;
const READS_AT_ONCE = 2;
/** A narrow range is padded for smoothness up to this size. */
const LARGEST_PADDED_SIZE = 1 << 14;

/** Filters by (1 + z⁻¹)⁴ / 16 and keeps every other sample, in place. The ends only meet the window's skirts. */
function halved(samples: Float64Array): Float64Array {
  const length = samples.length >> 1;
  let [twoBack, oneBack] = [samples[0], samples[0]];
  for (let n = 0; n < length; n++) {
    const middle = samples[2 * n];
    const oneOn = samples[2 * n + 1];
    const twoOn = n + 1 < length ? samples[2 * n + 2] : oneOn;
    samples[n] = (twoBack + twoOn + 4 * (oneBack + oneOn) + 6 * middle) / 16;
    twoBack = middle;
    oneBack = oneOn;
  }
  return samples.subarray(0, length);
}

/** Fills a tile from the levels of every `stride`-th column, given as [column][channel][row]. */
function spread(levels: Float32Array[][], stride: number, columns: number, channels: number) {
  const tile = new Uint8ClampedArray(channels * ROWS * COLUMNS);
  for (let x = 0; x < columns; x++) {
    const [before, after] = [levels[Math.floor(x / stride)], levels[Math.ceil(x / stride)]];
    const share = (x / stride) % 1;
    for (let channel = 0; channel < channels; channel++) {
      for (let row = 0; row < ROWS; row++)
        tile[((channel + 1) * ROWS - 1 - row) * COLUMNS + x] =
          (1 - share) * before[channel][row] + share * after[channel][row];
    }
  }
  return new Uint8Array(tile.buffer);
}

/** Each column shows the window round its middle. */
export async function steadyTile(
  source: AudioSource,
  level: number,
  index: number,
  axis: FrequencyAxis,
  windowFrames: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const { sampleRate, channels, frames } = source.info;
  const hop = framesPerColumn(level);
  const start = index * COLUMNS * hop;
  const columns = Math.min(COLUMNS, Math.ceil((frames - start) / hop));
  if (columns <= 0) return new Uint8Array(channels * ROWS * COLUMNS);

  const mostFactor = Math.min(sampleRate / (OVERSAMPLING * axis.highHz), windowFrames / SHORTEST_WIDTH);
  const halvings = Math.max(0, Math.floor(Math.log2(mostFactor)));
  const factor = 2 ** halvings;
  const width = Math.round(windowFrames / factor);
  const size = fftSizeFor(Math.max(width, Math.min(8 * width, LARGEST_PADDED_SIZE)));
  const [hann, edges] = [hannWindow(width), rowEdges(axis, size, sampleRate / factor)];
  const stride = Math.min(
    COLUMNS,
    2 ** Math.max(0, Math.floor(Math.log2((STEP_SHARE * windowFrames) / hop))),
  );
  const step = stride * hop;
  const count = Math.ceil((columns - 1) / stride) + 1;
  const together = step < windowFrames ? Math.ceil(RUN_FRAMES / step) : 1;

  async function readRun(first: number): Promise<Float64Array[][]> {
    const length = Math.min(together, count - first);
    const from = start + first * step + Math.floor((hop - width * factor) / 2);
    let run = await readPadded(source, from, (length - 1) * step + (width + 1) * factor);
    for (let i = 0; i < halvings; i++) run = run.map(halved);
    return Array.from({ length }, (_, i) => run.map((all) => all.subarray(Math.round((i * step) / factor))));
  }

  const levelsOf = (column: Float64Array[]): Float32Array[] =>
    withKernels((kernels) => {
      const { samples, spectrum, forward } = planFft(kernels, size);
      return column.map((audio) => {
        samples.fill(0, width);
        for (let n = 0; n < width; n++) samples[n] = hann[n] * audio[n];
        forward();
        const powers = new Float64Array(ROWS);
        raiseRows(powers, spectrum, edges);
        return Float32Array.from(powers, (power) => Math.max(0, levelOf(power, width)));
      });
    });

  const firsts = Array.from({ length: Math.ceil(count / together) }, (_, run) => run * together);
  const levels = [];
  for await (const run of mapInOrder(firsts, READS_AT_ONCE, readRun)) {
    for (const column of run) {
      // Requests for sound are answered meanwhile.
      await setImmediate();
      levels.push(levelsOf(column));
    }
  }
  return spread(levels, stride, columns, channels);
}
