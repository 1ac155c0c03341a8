/** A step is declared once. Its records, its checks and its samples all come from that. */
import type * as z from "zod";
import type { AudioSource } from "../../../contract/audio.ts";
import type { Response } from "../filters/responses.ts";

export interface StepKind<Values = unknown> {
  /** Of its values, which an alarm file holds. */
  schema: z.ZodType<Values>;
  /** A clause with its values, for people and for records. `sampleRate` is the master's. */
  describe(values: Values, sampleRate: number): string;
  /** A step gives one of these three. This one must give the same samples however its reads are cut. */
  open?(source: AudioSource, values: Values): AudioSource;
  /** Filters that follow one another run as one. */
  response?(values: Values): Response;
  /** The frames stay as they are, and their rate is multiplied by this. */
  speed?(values: Values): number;
}

export function defineStep<Values>(
  kind: Pick<StepKind<Values>, "schema"> & NoInfer<Omit<StepKind<Values>, "schema">>,
): StepKind<Values> {
  return kind;
}

/** With no trailing zeros. */
export const figure = (value: number, decimals = 2): string => String(Number(value.toFixed(decimals)));

export const signedFigure = (value: number, decimals = 2): string =>
  `${Number(value.toFixed(decimals)) > 0 ? "+" : ""}${figure(value, decimals)}`;
