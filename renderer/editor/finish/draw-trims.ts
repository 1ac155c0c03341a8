/** A finish on the lanes: what it leaves out is shaded, fades are ramps, and what is only proposed is dashed. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { FinishAdvice, FinishOutline } from "../../../shared/contract/api/finish.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { fillSpan } from "../../waveform/drawing/draw-alarms.ts";
import type { Surface } from "../../waveform/surface.ts";
import { clamp, xOf } from "../../waveform/view.ts";

interface Shown {
  view: Span;
  frames: number;
  sampleRate: number;
}

export function drawTrims(surface: Surface, { pieces, speed }: FinishOutline, shown: Shown): void {
  const { context, width, height, scale, palette } = surface;
  const { view, frames, sampleRate } = shown;
  const kept = pieces.filter((piece) => spanLength(piece) > 0);
  context.globalAlpha = 0.38;
  [0, ...kept.map(({ end }) => end)].forEach((start, i) => {
    const end = kept[i]?.start ?? frames;
    if (end > start) fillSpan(surface, { top: 0, height }, { start, end }, view, palette.disabled);
  });
  context.globalAlpha = 1;

  /** From silence at `edge` to full level `length` frames on, or back if that is negative. */
  function ramp(edge: number, length: number): void {
    if (length === 0) return;
    context.beginPath();
    for (let step = 0; step <= 32; step++)
      context.lineTo(
        xOf(edge + (length * step) / 32, view, width),
        height * Math.cos((Math.PI * step) / 64) ** 2,
      );
    context.stroke();
  }

  context.strokeStyle = palette.muted;
  context.lineWidth = scale;
  for (const piece of kept) {
    const framesOf = (seconds: number): number => Math.min(spanLength(piece), seconds * speed * sampleRate);
    ramp(piece.start, framesOf(piece.fadeIn));
    ramp(piece.end, -framesOf(piece.fadeOut));
  }
}

export function drawProposals(
  surface: Surface,
  advice: FinishAdvice,
  noise: Span[],
  { view, frames }: Shown,
): void {
  const { context, width, height, scale, palette } = surface;

  function label(text: string, x: number, row: number, colour: string): void {
    const length = context.measureText(text).width + 8 * scale;
    const [left, top] = [clamp(x, 0, width - length), height - (row * 17 + 3) * scale];
    context.fillStyle = palette.background;
    context.fillRect(left, top, length, 15 * scale);
    context.fillStyle = colour;
    context.fillText(text, left + 4 * scale, top + 8 * scale);
  }

  function mark(frame: number | null, colour: string, text?: string): void {
    if (frame === null || frame <= 0 || frame >= frames || frame < view.start || frame > view.end) return;
    const x = Math.round(xOf(frame, view, width));
    context.fillStyle = colour;
    for (let y = 0; y < height; y += 8 * scale) context.fillRect(x, y, scale, 4 * scale);
    if (text) label(text, x + scale, 2, colour);
  }

  const audible = noise.filter(({ start, end }) => end > view.start && start < view.end);
  for (const span of audible)
    fillSpan(surface, { top: height - 3 * scale, height }, span, view, palette.template);
  if (audible.length > 0) label("Noise learned here", xOf(audible[0].start, view, width), 1, palette.text);
  for (const { start, end } of [advice.keep, ...advice.trims])
    [start, end].forEach((frame) => mark(frame, palette.text));
  mark(advice.needle.drop, palette.burst, "Needle down");
  mark(advice.needle.lift, palette.burst, "Needle up");
}
