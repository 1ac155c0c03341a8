/** Draws a template over its members. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { ExampleClick, Template } from "../../../shared/contract/template-set.ts";
import { widened } from "../../../shared/engine/basics/spans.ts";
import { align } from "../../../shared/engine/templates/editing/alignment.ts";
import { pulseOf } from "../../../shared/engine/templates/similarity.ts";
import { theme } from "../../frame/theme.svelte.ts";
import { drawTrace } from "../../waveform/drawing/draw-wave.ts";
import type { Surface } from "../../waveform/surface.ts";
import { xOf } from "../../waveform/view.ts";

const GOLDEN_ANGLE = 137.508;
const HEADROOM = 0.72;
/** Clicks of no template are lined up by their peaks. */
const SPIKE = [0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/** By its id, so that a template keeps its colour as others come and go. */
export function colourOf(template: Pick<Template, "id" | "enabled"> | undefined): string {
  if (!template?.enabled) return theme.name === "dark" ? "#737d8b" : "#8a93a0";
  const number = [...template.id].reduce((sum, letter) => (10 * sum + letter.charCodeAt(0)) % 100_003, 0);
  return `oklch(${theme.name === "dark" ? "0.78 0.12" : "0.55 0.14"} ${(number * GOLDEN_ANGLE + 150) % 360})`;
}

export const viewOf = (length: number): Span =>
  widened({ start: 0, end: length }, Math.max(3, Math.round(length / 4)));

/** Shifted, turned and scaled to lie on `shape`. */
function drawClick(surface: Surface, shape: number[], click: ExampleClick, colour: string): void {
  const { context, width, height } = surface;
  const pulse = pulseOf(click);
  const { shift, sign } = align(shape, pulse);
  const size =
    shape === SPIKE ? 1 / Math.max(...pulse.map(Math.abs)) : Math.hypot(...shape) / Math.hypot(...pulse);
  const view = viewOf(shape.length);
  context.strokeStyle = colour;
  context.beginPath();
  for (let k = view.start - 1; k <= view.end; k++) {
    const value = sign * size * (click.samples[click.start + shift + k] ?? NaN);
    context.lineTo(xOf(k + 0.5, view, width), (height / 2) * (1 - HEADROOM * value));
  }
  context.stroke();
}

/** An even sample of at most `most` members is drawn. With no template, they are drawn alone. */
export function drawOverlay(
  surface: Surface,
  template: Template | undefined,
  members: ExampleClick[],
  { most, marked }: { most: number; marked?: ExampleClick },
): void {
  const { context, width, height, scale, palette } = surface;
  const [shape, colour] = [template?.samples ?? SPIKE, colourOf(template)];
  context.fillStyle = palette.grid;
  context.fillRect(0, Math.round(height / 2), width, 1);
  const count = Math.min(most, members.length);
  context.globalAlpha = Math.min(0.4, 0.9 / Math.sqrt(count));
  context.lineWidth = scale;
  for (let i = 0; i < count; i++)
    drawClick(surface, shape, members[Math.floor((i * members.length) / count)], colour);
  context.globalAlpha = 1;
  if (template) {
    const placement = { view: viewOf(shape.length), gain: HEADROOM, start: 0 };
    drawTrace(surface, { top: 0, height }, shape, placement, colour);
  }
  context.lineWidth = scale;
  if (marked) drawClick(surface, shape, marked, palette.text);
}
