import { type Tail, TAIL_RATE } from "../../../shared/contract/template-set.ts";
import { drawTrace } from "../../waveform/drawing/draw-wave.ts";
import type { Surface } from "../../waveform/surface.ts";
import { colourOf } from "../gallery/draw-shapes.ts";

const HEADROOM = 0.85;
export const GRID_MS = 50;

export const peakOf = ({ samples }: Tail): number => Math.max(...samples.map(Math.abs));

/** The whole tail, at full height, over a line every GRID_MS. */
export function drawTail(surface: Surface, tail: Tail): void {
  const { context, width, height, palette } = surface;
  const { length } = tail.samples;
  const step = (GRID_MS * TAIL_RATE) / 1000;
  context.fillStyle = palette.grid;
  context.fillRect(0, Math.round(height / 2), width, 1);
  for (let k = step; k < length; k += step) context.fillRect(Math.round((width * k) / length), 0, 1, height);
  const placement = { view: { start: 0, end: length }, gain: HEADROOM / peakOf(tail), start: 0 };
  drawTrace(surface, { top: 0, height }, tail.samples, placement, colourOf(tail));
}
