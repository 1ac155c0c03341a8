/** The steps that learn nothing: curves, speed and rumble. */
import * as z from "zod";
import type { Curve } from "../../../contract/curves.ts";
import { curveResponse, rumbleResponse, undoResponse } from "../filters/responses.ts";
import { FINISH_PARAMETERS } from "../settings/parameters.ts";
import { CORNERS, SPEEDS } from "../settings/values.ts";
import { defineStep, figure, signedFigure } from "./step.ts";

const corner = z.number().min(CORNERS.min).max(CORNERS.max).optional();
const curveSchema = z
  .object({ title: z.string().max(100), shelf: corner, bass: corner, treble: corner })
  .refine(
    ({ shelf, bass = 0 }) => shelf === undefined || shelf < bass,
    "a shelf must lie below a bass turnover",
  );

function describeCurve({ title, shelf, bass, treble }: Curve & { title: string }): string {
  const corners = Object.entries({ shelf, "bass turnover": bass, "treble turnover": treble }).flatMap(
    ([name, hertz]) => (hertz === undefined ? [] : `${name} ${figure(hertz)} Hz`),
  );
  return `${title} (${corners.join(", ") || "flat"})`;
}

export const undoCurveStep = defineStep({
  schema: curveSchema,
  describe: (curve) => `undo curve ${describeCurve(curve)}`,
  response: undoResponse,
});

export const speedStep = defineStep({
  schema: z.object({ speed: z.number().min(SPEEDS.min).max(SPEEDS.max) }),
  describe: ({ speed }) => `speed x${figure(speed, 6)} (${signedFigure(1200 * Math.log2(speed), 1)} cents)`,
  speed: ({ speed }) => speed,
});

export const curveStep = defineStep({
  schema: curveSchema,
  describe: (curve) => `curve ${describeCurve(curve)}`,
  response: curveResponse,
});

const { min = 0, max = 0 } = FINISH_PARAMETERS.rumble;

export const rumbleStep = defineStep({
  schema: z.object({ hertz: z.number().min(min).max(max) }),
  describe: ({ hertz }) => `rumble filter at ${figure(hertz)} Hz`,
  response: ({ hertz }) => rumbleResponse(hertz),
});
