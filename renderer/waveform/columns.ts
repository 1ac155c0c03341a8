/** From tiles of peaks to one value a pixel column, or to the samples themselves. */
import type { Span } from "../../shared/contract/alarm.ts";
import { framesPerBin, PEAK_TILE_BINS, PEAK_VALUES } from "../../shared/contract/api/audio.ts";
import { spanLength } from "../../shared/engine/basics/spans.ts";

export interface PeakTiles {
  /** Also asks for the tile, if it is lacking. */
  get(level: number, index: number): Float32Array | undefined;
  peek(level: number, index: number): Float32Array | undefined;
}

const COARSEST_LEVEL = 14;

/** The coarsest level whose bins are no wider than a pixel. */
export function peakLevelFor(framesPerPixel: number): number {
  return Math.max(0, Math.floor(Math.log2(framesPerPixel) / 2));
}

/**
 * For each column, the four values of a bin; NaN where nothing is known yet. Every bin counts in exactly one
 * column, so no click is lost at any zoom. While a tile is on its way, a coarser one stands in.
 */
export function peakColumns(tiles: PeakTiles, channel: number, view: Span, width: number): Float32Array {
  const columns = new Float32Array(PEAK_VALUES * width).fill(NaN);
  const step = spanLength(view) / width;
  const level = peakLevelFor(step);
  const binFrames = framesPerBin(level);
  // Columns sit on a grid of the recording's own, or the outline would shimmer as it scrolls.
  const firstColumn = Math.round(view.start / step);
  const firstBinOf = (x: number): number => Math.floor(((firstColumn + x) * step) / binFrames);
  const lastBin = Math.ceil(view.end / binFrames) - 1;
  let index = -1;
  let tile: Float32Array | undefined;
  let coarseness = 1;
  for (let x = 0, at = 0; x < width; x++, at += PEAK_VALUES) {
    const first = Math.min(lastBin, firstBinOf(x));
    const last = x === width - 1 ? lastBin : Math.min(lastBin, Math.max(first, firstBinOf(x + 1) - 1));
    for (let bin = first; bin <= last; bin++) {
      if (Math.floor(bin / PEAK_TILE_BINS) !== index) {
        index = Math.floor(bin / PEAK_TILE_BINS);
        tile = tiles.get(level, index);
        coarseness = 1;
        for (let coarser = level + 1; !tile && coarser <= COARSEST_LEVEL; coarser++) {
          coarseness *= 4;
          tile = tiles.peek(coarser, Math.floor(index / coarseness));
        }
      }
      if (!tile) continue;
      const from = PEAK_VALUES * (channel * PEAK_TILE_BINS + (Math.floor(bin / coarseness) % PEAK_TILE_BINS));
      for (let k = 0; k < PEAK_VALUES; k += 2) {
        if (!(columns[at + k] <= tile[from + k])) columns[at + k] = tile[from + k];
        if (!(columns[at + k + 1] >= tile[from + k + 1])) columns[at + k + 1] = tile[from + k + 1];
      }
    }
  }
  return columns;
}

export interface Traces {
  original: Float32Array;
  restored: Float32Array;
}

/** The samples of a span, or undefined until all have arrived. */
export function samplesIn(tiles: PeakTiles, channel: number, span: Span): Traces | undefined {
  const original = new Float32Array(spanLength(span));
  const restored = new Float32Array(spanLength(span));
  for (let frame = span.start; frame < span.end;) {
    const index = Math.floor(frame / PEAK_TILE_BINS);
    const tile = tiles.get(0, index);
    if (!tile) return undefined;
    for (const end = Math.min(span.end, (index + 1) * PEAK_TILE_BINS); frame < end; frame++) {
      const from = PEAK_VALUES * (channel * PEAK_TILE_BINS + (frame % PEAK_TILE_BINS));
      original[frame - span.start] = tile[from];
      restored[frame - span.start] = tile[from + 2];
    }
  }
  return { original, restored };
}
