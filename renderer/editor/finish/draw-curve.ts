/** A finish's filters over the side's mean spectrum, on a logarithmic axis of the frequencies that come out. */
import type { FinishSettings, Spectrum } from "../../../shared/contract/finish.ts";
import {
  curveResponse,
  productOf,
  rumbleResponse,
  undoResponse,
} from "../../../shared/engine/finish/filters/responses.ts";
import { curveOf, speedOf } from "../../../shared/engine/finish/settings.ts";
import type { Surface } from "../../waveform/surface.ts";

const [LOWEST_HZ, HIGHEST_HZ] = [20, 20_000];
const CURVE_DB = 30;
const SPECTRUM_DB = 90;
const MARKED_HZ = { 50: "50", 100: "100", 300: "300", 1000: "1k", 3000: "3k", 10_000: "10k" };

/** What the engine's `responseOf` gives. Importing that would bring every step's kernels into the page. */
export function gainDbOf(settings: FinishSettings): (hertz: number) => number {
  const [undo, speed] = [undoResponse(curveOf(settings["undo-curve"])), speedOf(settings)];
  const rumble = settings.rumble ? [rumbleResponse(Number(settings.rumble))] : [];
  const response = productOf([
    (hertz) => undo(hertz / speed),
    curveResponse(curveOf(settings.curve)),
    ...rumble,
  ]);
  return (hertz) => 20 * Math.log10(Math.hypot(...response(hertz)));
}

export function drawCurve(surface: Surface, settings: FinishSettings, spectrum: Spectrum | undefined): void {
  const { context, width, height, scale, palette } = surface;
  const gainDb = gainDbOf(settings);
  const xOf = (hertz: number): number =>
    (width * Math.log(hertz / LOWEST_HZ)) / Math.log(HIGHEST_HZ / LOWEST_HZ);
  const yOfGain = (decibels: number): number => (height / 2) * (1 - decibels / CURVE_DB);

  function trace(points: [hertz: number, y: number][], colour: string, thickness: number): void {
    context.beginPath();
    for (const [hertz, y] of points) context.lineTo(xOf(hertz), y);
    context.strokeStyle = colour;
    context.lineWidth = thickness * scale;
    context.stroke();
  }

  context.fillStyle = palette.grid;
  for (const hertz of Object.keys(MARKED_HZ)) context.fillRect(Math.round(xOf(+hertz)), 0, 1, height);
  for (const decibels of [-20, -10, 0, 10, 20]) context.fillRect(0, Math.round(yOfGain(decibels)), width, 1);

  const speed = speedOf(settings);
  const levels = (spectrum?.hertz ?? [])
    .map((hertz, i) => [hertz * speed, spectrum?.db[0][i] ?? 0])
    .filter(([hertz]) => hertz > LOWEST_HZ / 2);
  if (levels.length > 1) {
    const top = Math.max(...levels.map(([, decibels]) => decibels)) + 12;
    const yOfLevel = (decibels: number): number => (height * (top - decibels)) / SPECTRUM_DB;
    trace(
      levels.map(([hertz, decibels]) => [hertz, yOfLevel(decibels)]),
      "transparent",
      1,
    );
    context.lineTo(xOf(levels[levels.length - 1][0]), height);
    context.lineTo(xOf(levels[0][0]), height);
    context.fillStyle = palette.muted;
    context.globalAlpha = 0.25;
    context.fill();
    context.globalAlpha = 1;
    trace(
      levels.map(([hertz, decibels]) => [hertz, yOfLevel(decibels + gainDb(hertz))]),
      palette.wave,
      1,
    );
  }

  const steps = Array.from({ length: 201 }, (_, i) => LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (i / 200));
  trace(
    steps.map((hertz) => [hertz, yOfGain(gainDb(hertz))]),
    palette.moderate,
    1.75,
  );

  context.fillStyle = palette.muted;
  context.textAlign = "left";
  for (const [hertz, label] of Object.entries(MARKED_HZ))
    context.fillText(label, xOf(+hertz) + 3 * scale, height - 7 * scale);
  context.textAlign = "right";
  for (const decibels of [20, 0, -20])
    context.fillText(
      decibels > 0 ? `+${decibels} dB` : `${decibels}`,
      width - 3 * scale,
      yOfGain(decibels) - 6 * scale,
    );
}
