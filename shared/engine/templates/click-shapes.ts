/** The part of a template set that detection uses: its enabled templates, at the rate of the audio. */
import * as z from "zod";
import {
  LONGEST_WAVEFORM,
  MOST_TEMPLATES,
  type TemplateSet,
  templateSchema,
} from "../../contract/template-set.ts";
import type { ClickShape } from "../basics/click-shape.ts";
import { resample } from "../dsp/resample.ts";
import { SHORTEST_TEMPLATE, trimmed } from "./make-template.ts";

export const clickShapesSchema = z
  .array(templateSchema.pick({ id: true, samples: true }))
  .max(MOST_TEMPLATES);

/** A template's edges lie between its first sample and the zero before it, so one sample is added each side. */
function atRate(samples: number[], fromRate: number, toRate: number): number[] {
  if (fromRate === toRate) return samples;
  const length = Math.ceil(((samples.length + 1) * toRate) / fromRate) + 1;
  return trimmed(resample(samples, fromRate, toRate, { start: -1, length }));
}

/** Leaves out what becomes too short to match, or too long to store. */
export function clickShapesAt(set: TemplateSet, sampleRate: number): ClickShape[] {
  return set.templates
    .filter(({ enabled }) => enabled)
    .map(({ id, samples }) => ({ id, samples: atRate(samples, set.sampleRate, sampleRate) }))
    .filter(({ samples }) => samples.length >= SHORTEST_TEMPLATE && samples.length <= LONGEST_WAVEFORM);
}
