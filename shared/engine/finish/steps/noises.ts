/** The steps that take out what they have learned: hum and hiss. */
import * as z from "zod";
import { spectrumSchema } from "../../../contract/finish.ts";
import { clock } from "../../../words.ts";
import { dehummed } from "../hum/dehummed.ts";
import { humSchema } from "../hum/find-hum.ts";
import { hissReduced } from "../noise/hiss.ts";
import { FINISH_PARAMETERS } from "../settings/parameters.ts";
import { defineStep, figure } from "./step.ts";

export const humStep = defineStep({
  schema: humSchema,
  describe: ({ hertz }) => `hum removed at ${figure(hertz)} Hz in the transfer, with its harmonics`,
  open: dehummed,
});

const NOISE_ORIGINS = {
  grooves: "the silent grooves",
  marked: "the marked stretch",
  source: "the noise kept with the source",
  quietest: "the quietest moments",
};
const MOST_STRETCHES_NAMED = 3;

const hissSchema = z.object({
  reductionDb: z
    .number()
    .min(0)
    .max(FINISH_PARAMETERS.hiss.max ?? 0),
  from: z.enum(["grooves", "marked", "source", "quietest"]),
  /** Of the master. */
  stretches: z.array(z.object({ start: z.int().min(0), end: z.int().min(0) })).max(10_000),
  /** As it reaches this step. */
  noise: spectrumSchema.refine(
    ({ hertz, db }) => db.every(({ length }) => length === hertz.length),
    "each row must have a level for each frequency",
  ),
});
export type HissValues = z.infer<typeof hissSchema>;

export const hissStep = defineStep({
  schema: hissSchema,
  describe({ reductionDb, from, stretches }, sampleRate) {
    const times = stretches.map(
      ({ start, end }) => `${clock(start / sampleRate, 1)} to ${clock(end / sampleRate, 1)}`,
    );
    const where = times.length > 0 && times.length <= MOST_STRETCHES_NAMED ? ` (${times.join(" and ")})` : "";
    return `hiss down ${figure(reductionDb)} dB, learned from ${NOISE_ORIGINS[from]}${where}`;
  },
  open: hissReduced,
});
