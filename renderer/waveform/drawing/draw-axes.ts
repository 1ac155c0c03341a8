/** The time ruler, the scales of level and frequency, and the lines that they cast across the lanes. */
import type { Span } from "../../../shared/contract/alarm.ts";
import type { FrequencyAxis } from "../../../shared/contract/frequency-axis.ts";
import { amplitudeTicks, frequencyTicks, timeTicks } from "../axes.ts";
import { type Box, channelName, type Lane, type Surface } from "../surface.ts";
import { xOf } from "../view.ts";

export function drawRuler(
  { context, width, height, scale, palette }: Surface,
  view: Span,
  sampleRate: number,
): void {
  for (const { frame, label } of timeTicks(view, sampleRate, width / scale)) {
    const x = Math.round(xOf(frame, view, width));
    const length = label ? height - 5 * scale : 4 * scale;
    context.fillStyle = palette.line;
    context.fillRect(x, height - length, scale, length);
    context.fillStyle = palette.muted;
    if (label && x + 5 * scale + context.measureText(label).width <= width)
      context.fillText(label, x + 5 * scale, height / 2 - scale);
  }
}

/** Each level, with its two heights. */
function levelLines(wave: Box, gain: number, scale: number): { decibels: number; y: number }[] {
  return amplitudeTicks(gain, wave.height / 2 / scale).flatMap(({ decibels, offset }) =>
    [-1, 1].map((side) => ({ decibels, y: Math.round(wave.top + wave.height / 2 + side * offset * scale) })),
  );
}

export function drawGrid({ context, width, scale, palette }: Surface, lane: Lane, gain: number): void {
  const { wave, flags } = lane;
  context.fillStyle = palette.grid;
  context.globalAlpha = 0.45;
  context.fillRect(0, flags.top, width, flags.height);
  for (const { y } of wave ? levelLines(wave, gain, scale) : []) context.fillRect(0, y, width, 1);
  context.globalAlpha = 1;
  context.fillStyle = palette.line;
  if (wave) context.fillRect(0, Math.round(wave.top + wave.height / 2), width, 1);
  if (lane.channel > 0) context.fillRect(0, lane.top, width, scale);
}

export function drawScales(
  { context, width, scale, palette }: Surface,
  lanes: Lane[],
  { gain, axis, active }: { gain: number; axis: FrequencyAxis; active: number[] },
): void {
  const write = (text: string, y: number): void => context.fillText(text, 7 * scale, y, width - 8 * scale);
  for (const { channel, top, height, flags, wave, spectrum } of lanes) {
    context.fillStyle = palette.line;
    if (channel > 0) context.fillRect(0, top, width, scale);
    context.fillStyle = palette.wave;
    if (active.includes(channel) && active.length < lanes.length) context.fillRect(0, top, 2 * scale, height);
    context.fillStyle = palette.text;
    write(channelName(channel, lanes.length), top + Math.max(flags.height / 2 + scale, 8 * scale));
    context.fillStyle = palette.muted;
    if (wave) {
      write("dB", wave.top + wave.height / 2);
      for (const { decibels, y } of levelLines(wave, gain, scale)) write(`${decibels}`.replace("-", "−"), y);
    }
    if (!spectrum) continue;
    for (const { label, offset } of frequencyTicks(axis, spectrum.height / scale))
      write(label, spectrum.top + spectrum.height - offset * scale);
  }
}
