/** Draws the original and the restoration together. The original shows only where the two differ. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { PEAK_VALUES } from "../../../shared/contract/api/audio.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import type { Traces } from "../columns.ts";
import type { Box, Surface } from "../surface.ts";
import { clamp, xOf } from "../view.ts";

/** From this many CSS pixels a sample, each gets a dot. */
const DOTTED_SPACING = 7;

/** `gain` is the amplitude zoom. Whole-pixel rectangles draw many times faster than one jagged path. */
export function drawColumns(
  { context, palette }: Surface,
  box: Box,
  columns: Float32Array,
  gain: number,
): void {
  const half = box.height / 2;
  const yOf = (value: number): number => clamp(half - value * gain * half, 0, box.height);
  const bar = (x: number, offset: number): void => {
    const at = PEAK_VALUES * x + offset;
    // Reaching to the column before keeps a steep line unbroken.
    const before = x > 0 && !Number.isNaN(columns[at - PEAK_VALUES]) ? at - PEAK_VALUES : at;
    const top = Math.floor(yOf(Math.max(columns[at + 1], columns[before])));
    const bottom = Math.ceil(yOf(Math.min(columns[at], columns[before + 1])));
    if (top < box.height && bottom > 0) context.fillRect(x, box.top + top, 1, Math.max(1, bottom - top));
  };
  context.fillStyle = palette.original;
  for (let x = 0, at = 0; at < columns.length; x++, at += PEAK_VALUES) {
    if (columns[at] < columns[at + 2] || columns[at + 1] > columns[at + 3]) bar(x, 0);
  }
  context.fillStyle = palette.wave;
  for (let x = 0; x < columns.length / PEAK_VALUES; x++) bar(x, 2);
}

export interface Placement {
  view: Span;
  gain: number;
  /** The frame of the first sample. */
  start: number;
}

/** One line through samples `part` of an array, with a dot on each when there is room. */
export function drawTrace(
  { context, width, scale }: Surface,
  box: Box,
  samples: ArrayLike<number>,
  { view, gain, start }: Placement,
  colour: string,
  part: Span = { start: 0, end: samples.length },
): void {
  const half = box.height / 2;
  const spacing = width / spanLength(view);
  const x = (i: number): number => xOf(start + i + 0.5, view, width);
  const y = (i: number): number => box.top + half - clamp(samples[i] * gain, -50, 50) * half;
  context.strokeStyle = context.fillStyle = colour;
  // Hairlines take the rasteriser's fast path, which matters once there are thousands of segments.
  context.lineWidth = spacing >= 1.25 * scale ? 1.5 * scale : 1;
  context.lineJoin = "bevel";
  context.beginPath();
  for (let i = part.start; i < part.end; i++) context.lineTo(x(i), y(i));
  context.stroke();
  if (spacing < DOTTED_SPACING * scale) return;
  for (let i = part.start; i < part.end; i++) {
    context.fillRect(x(i) - 2 * scale, y(i) - 2 * scale, 4 * scale, 4 * scale);
  }
}

/** Runs of differing samples, each with the shared sample on either side. */
function differingRuns({ original, restored }: Traces): Span[] {
  const runs: Span[] = [];
  for (let i = 0; i < original.length; i++) {
    if (original[i] === restored[i]) continue;
    const start = Math.max(0, i - 1);
    while (i < original.length && original[i] !== restored[i]) i++;
    runs.push({ start, end: Math.min(original.length, i + 1) });
  }
  return runs;
}

export function drawTraces(surface: Surface, box: Box, traces: Traces, placement: Placement): void {
  const { palette } = surface;
  for (const run of differingRuns(traces))
    drawTrace(surface, box, traces.original, placement, palette.original, run);
  drawTrace(surface, box, traces.restored, placement, palette.wave);
}
