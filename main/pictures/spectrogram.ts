/** Spectrogram tiles, computed when asked for. Closer zooms use shorter windows, so that a click stays a line. */
import { setImmediate } from "node:timers/promises";
import {
  framesPerColumn,
  SPECTROGRAM_COLUMNS as COLUMNS,
  type SpectrogramChoice,
  SPECTROGRAM_ROWS as ROWS,
} from "../../shared/contract/api/audio.ts";
import type { AudioSource } from "../../shared/contract/audio.ts";
import { axisOf } from "../../shared/contract/frequency-axis.ts";
import { fftSizeFor, planFft } from "../../shared/engine/dsp/fft.ts";
import { mapInOrder } from "../../shared/engine/basics/in-order.ts";
import { withKernels } from "../../shared/engine/kernels/kernels.ts";
import { BASE_FRAMES, type Pyramid } from "../../shared/engine/dsp/peak-pyramid.ts";
import { hannWindow, levelOf, raiseRows, readPadded, rowEdges } from "./spectrum-rows.ts";
import { steadyTile } from "./steady-spectrogram.ts";

const SHORTEST_WINDOW_SECONDS = 0.0025;
const LONGEST_WINDOW_SECONDS = 0.02;
/** A column shows the loudest of its windows. One that is wider than this many shows its sharpest moment. */
const MOST_WINDOWS = 4;
/** Between turns of a few milliseconds, requests for sound are answered. */
const TRANSFORMS_A_TURN = 64;
const READS_AT_ONCE = 8;

/** For each column, each channel's samples under that column's windows. */
async function readColumns(source: AudioSource, start: number, hop: number, length: number) {
  const all = await readPadded(source, start + Math.floor((hop - length) / 2), (COLUMNS - 1) * hop + length);
  return Array.from({ length: COLUMNS }, (_, x) => all.map((s) => s.subarray(x * hop, x * hop + length)));
}

/** For each column up to the end of the audio, one window of each channel. */
async function readSharpest(
  source: AudioSource,
  start: number,
  hop: number,
  width: number,
  sharpness: Pyramid,
) {
  const count = Math.min(COLUMNS, Math.ceil((source.info.frames - start) / hop));
  const middles = Array.from({ length: count }, (_, x) =>
    sharpness.frameOfGreatest({ start: start + x * hop, end: start + (x + 1) * hop }),
  );
  const read = (middle: number) => readPadded(source, middle - width / 2, width);
  const columns = [];
  for await (const column of mapInOrder(middles, READS_AT_ONCE, read)) columns.push(column);
  return columns;
}

export async function spectrogramTile(
  source: AudioSource,
  level: number,
  index: number,
  sharpness: () => Promise<Pyramid>,
  choice: SpectrogramChoice = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const { sampleRate, channels } = source.info;
  const hop = framesPerColumn(level);
  const axis = axisOf(sampleRate, choice);
  const seconds = choice.windowMs && choice.windowMs / 1000;
  if (seconds && seconds > LONGEST_WINDOW_SECONDS)
    return steadyTile(source, level, index, axis, Math.max(16, seconds * sampleRate));
  const wanted = Math.max(
    16,
    seconds ? seconds * sampleRate : Math.max(SHORTEST_WINDOW_SECONDS * sampleRate, 16 * hop),
  );
  const width = fftSizeFor(Math.min(wanted, Math.max(16, LONGEST_WINDOW_SECONDS * sampleRate)));
  const isWide = hop > Math.max(BASE_FRAMES, (MOST_WINDOWS * width) / 2);
  const windows = isWide ? 1 : Math.ceil((2 * hop) / width);
  const start = index * COLUMNS * hop;
  const columns = await (isWide
    ? readSharpest(source, start, hop, width, await sharpness())
    : readColumns(source, start, hop, ((windows + 1) * width) / 2));

  // Padding a short window smooths the picture between its few bins.
  const size = Math.max(width, 4 * ROWS);
  const [hann, edges] = [hannWindow(width), rowEdges(axis, size, sampleRate)];
  const tile = new Uint8ClampedArray(channels * ROWS * COLUMNS);
  const loudest = new Float64Array(ROWS);
  const batch = Math.ceil(TRANSFORMS_A_TURN / (windows * channels));
  for (let first = 0; first < columns.length; first += batch) {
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
            raiseRows(loudest, spectrum, edges);
          }
          for (let row = 0; row < ROWS; row++)
            tile[((channel + 1) * ROWS - 1 - row) * COLUMNS + first + index] = levelOf(loudest[row], width);
        }),
      );
    });
  }
  return new Uint8Array(tile.buffer);
}
