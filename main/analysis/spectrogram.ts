/** Spectrogram tiles, computed when asked for. Closer zooms use shorter windows, so that a click stays a line. */
import { setImmediate } from "node:timers/promises";
import {
  framesPerColumn,
  frequencyAt,
  SPECTROGRAM_COLUMNS as COLUMNS,
  SPECTROGRAM_FLOOR_DB as FLOOR_DB,
  SPECTROGRAM_ROWS as ROWS,
} from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { binPower, fftSizeFor, planFft } from "../../shared/engine/dsp/fft.ts";
import { withKernels } from "../../shared/engine/kernels/kernels.ts";

const SHORTEST_WINDOW_SECONDS = 0.0025;
const LONGEST_WINDOW_SECONDS = 0.02;
/** A column shows the loudest of its windows. One that is wider than this many is sampled at its middle. */
const MOST_WINDOWS = 4;
/** Between turns of a few milliseconds, requests for sound are answered. */
const TRANSFORMS_A_TURN = 128;

async function readPadded(source: AudioSource, start: number, frames: number): Promise<Float64Array[]> {
  const first = Math.min(source.info.frames, Math.max(0, start));
  const channels = await source.read(first, Math.max(0, start + frames - first));
  return channels.map((samples) => {
    const padded = new Float64Array(frames);
    if (samples.length > 0) padded.set(samples, first - start);
    return padded;
  });
}

/** For each column, each channel's samples under that column's windows. */
async function readColumns(source: AudioSource, start: number, hop: number, length: number) {
  const first = start + Math.floor((hop - length) / 2);
  if (hop <= length) {
    const all = await readPadded(source, first, (COLUMNS - 1) * hop + length);
    return Array.from({ length: COLUMNS }, (_, x) => all.map((s) => s.subarray(x * hop, x * hop + length)));
  }
  const columns: Float64Array[][] = [];
  while (columns.length < COLUMNS)
    columns.push(await readPadded(source, first + columns.length * hop, length));
  return columns;
}

export async function spectrogramTile(
  source: AudioSource,
  level: number,
  index: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const { sampleRate, channels } = source.info;
  const hop = framesPerColumn(level);
  const wanted = Math.max(16, SHORTEST_WINDOW_SECONDS * sampleRate, 16 * hop);
  const width = fftSizeFor(Math.min(wanted, Math.max(16, LONGEST_WINDOW_SECONDS * sampleRate)));
  const windows = hop > (MOST_WINDOWS * width) / 2 ? 1 : Math.ceil((2 * hop) / width);
  const columns = await readColumns(source, index * COLUMNS * hop, hop, ((windows + 1) * width) / 2);

  // Padding a short window smooths the picture between its few bins.
  const size = Math.max(width, 4 * ROWS);
  const hann = Float64Array.from({ length: width }, (_, n) => Math.sin((Math.PI * (n + 0.5)) / width) ** 2);
  const edges = Int32Array.from({ length: ROWS + 1 }, (_, row) =>
    Math.round((frequencyAt(row / ROWS, sampleRate) * size) / sampleRate),
  );
  const fullScale = (width / 4) ** 2;
  const tile = new Uint8ClampedArray(channels * ROWS * COLUMNS);
  const loudest = new Float64Array(ROWS);
  const batch = Math.ceil(TRANSFORMS_A_TURN / (windows * channels));
  for (let first = 0; first < COLUMNS; first += batch) {
    await setImmediate();
    withKernels((kernels) => {
      const { samples, spectrum, forward } = planFft(kernels, size);
      columns.slice(first, first + batch).forEach((column, index) =>
        column.forEach((audio, channel) => {
          loudest.fill(0);
          for (let offset = 0; offset + width <= audio.length; offset += width / 2) {
            samples.fill(0, width);
            for (let n = 0; n < width; n++) samples[n] = hann[n] * audio[offset + n];
            forward();
            for (let row = 0; row < ROWS; row++) {
              const end = Math.max(edges[row] + 1, edges[row + 1]);
              for (let k = edges[row]; k < end; k++)
                loudest[row] = Math.max(loudest[row], binPower(spectrum, k));
            }
          }
          for (let row = 0; row < ROWS; row++) {
            const decibels = 10 * Math.log10(loudest[row] / fullScale);
            tile[((channel + 1) * ROWS - 1 - row) * COLUMNS + first + index] =
              255 * (1 - decibels / FLOOR_DB);
          }
        }),
      );
    });
  }
  return new Uint8Array(tile.buffer);
}
