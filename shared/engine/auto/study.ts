/** What `auto` learns once for a recording: the shapes of its clicks, at the working rate. */
import * as z from "zod";
import type { AudioSource } from "../../contract/audio.ts";
import { LONGEST_TAIL_MS, MOST_TAILS, type TemplateSet } from "../../contract/template-set.ts";
import { resample } from "../dsp/resample.ts";
import { quantumOf } from "../basics/samples.ts";
import { weightsFor } from "../damage/tail/spline.ts";
import { weightsOfTail } from "../templates/learn-tails.ts";
import { findSilentGrooves } from "../templates/grooves/grooves.ts";
import { harvestClicks } from "../templates/grooves/harvest.ts";
import type { Judges } from "./judge/judge.ts";
import { type Example, sureClicks } from "./own-clicks.ts";
import { alignedExample, type Basis, basisOf, SHAPES, type Weighted } from "./models/shapes.ts";
import { SHAPE_LENGTH, SHAPE_PEAK } from "../kernels/auto-sizes.ts";
import { workingFactor } from "./lanes/working-lane.ts";

export const studySchema = z.object({
  version: z.literal(1),
  shapes: z.array(z.array(z.number().min(-100).max(100)).length(SHAPE_LENGTH)).length(SHAPES),
  /** The set's enabled tails, as splines. Only the search uses them: an alarm holds its own tail. */
  tails: z
    .array(
      z
        .array(z.number())
        .min(1)
        .max(weightsFor(LONGEST_TAIL_MS / 1000)),
    )
    .max(MOST_TAILS)
    .optional(),
});
export type Study = z.infer<typeof studySchema>;

/** The numbers that ship with Runout. */
export interface Learned {
  /** At LEARNED_RATE. */
  shapes: Basis;
  judges: Judges;
}

const LEARNED_RATE = 48_000;
const MOST_EXAMPLES = 300;
/** A faint example is mostly hiss, so examples count by their energy, up to this strength. */
const CLEAR_STRENGTH = 200;
/** The shipped shapes count as this many clear examples, and each template as this many. */
const SHIPPED_WEIGHT = 2;
const TEMPLATE_WEIGHT = 0.1;
/** Nothing is restored until the study ends, so it listens to a bounded amount. */
const END_SECONDS = 20;
const GROOVE_SECONDS = 4;
const EXCERPTS = 3;
const EXCERPT_SECONDS = 1;

/** The strongest examples, brought from one rate to another. */
export function weighted(examples: Example[], fromRate: number, toRate: number): Weighted[] {
  return examples
    .toSorted((a, b) => b.strength - a.strength)
    .slice(0, MOST_EXAMPLES)
    .flatMap(({ samples, strength }) => {
      const wave = alignedExample(fromRate === toRate ? samples : resample(samples, fromRate, toRate));
      return wave ? { wave, weight: Math.min(1, strength / CLEAR_STRENGTH) ** 2 } : [];
    });
}

function shippedAt({ shapes }: Learned, rate: number): Weighted[] {
  const start = SHAPE_PEAK * (1 - LEARNED_RATE / rate);
  return shapes.map((shape) => ({
    wave: resample(shape, LEARNED_RATE, rate, { start, length: SHAPE_LENGTH }),
    weight: SHIPPED_WEIGHT,
  }));
}

/** The set's example clicks, less those of disabled templates, and its enabled templates. */
function examplesOf({ clicks, templates, sampleRate }: TemplateSet, rate: number): Weighted[] {
  const disabled = new Set(templates.flatMap(({ enabled, members }) => (enabled ? [] : members)));
  const pulses = templates
    .filter(({ enabled }) => enabled)
    .map(({ samples }) => ({
      samples: [0, ...samples, 0],
      strength: CLEAR_STRENGTH * Math.sqrt(TEMPLATE_WEIGHT),
    }));
  const examples = clicks.filter(({ id }) => !disabled.has(id));
  return [...weighted(examples, sampleRate, rate), ...weighted(pulses, sampleRate, rate)];
}

async function grooveClicks(recording: AudioSource, rate: number): Promise<Example[]> {
  const grooves = await findSilentGrooves(recording, { endSeconds: END_SECONDS, besideMusic: true });
  const ranges = grooves
    .slice(0, EXCERPTS)
    .map(({ from, to }, _, { length }) => ({ from, to: Math.min(to, from + GROOVE_SECONDS / length) }));
  return harvestClicks(recording, ranges, { sampleRate: rate, mostClicks: MOST_EXAMPLES });
}

async function musicClicks(recording: AudioSource, shapes: Basis, judges: Judges): Promise<Example[]> {
  const { sampleRate, frames, sampleFormat, channels: channelCount } = recording.info;
  const length = Math.min(Math.round(EXCERPT_SECONDS * sampleRate), Math.floor(frames / EXCERPTS));
  const examples: Example[] = [];
  for (let excerpt = 0; excerpt < EXCERPTS && length > 0; excerpt++) {
    const start = Math.floor(((excerpt + 0.5) * frames) / EXCERPTS - length / 2);
    const samples = (await recording.read(start, length))[excerpt % channelCount];
    examples.push(
      ...sureClicks(
        { sampleRate, start, quantum: quantumOf(sampleFormat), channels: [samples] },
        shapes,
        judges,
      ),
    );
  }
  return examples;
}

export async function learnStudy(
  recording: AudioSource,
  templates: TemplateSet | undefined,
  learned: Learned,
): Promise<Study> {
  const rate = recording.info.sampleRate / workingFactor(recording.info.sampleRate);
  const known = shippedAt(learned, rate);
  if (templates) {
    const tails = (templates.tails ?? []).filter(({ enabled }) => enabled).map(weightsOfTail);
    const shapes = basisOf([...known, ...examplesOf(templates, rate)]);
    return { version: 1, shapes, ...(tails.length > 0 && { tails }) };
  }
  known.push(...weighted(await grooveClicks(recording, rate), rate, rate));
  const own = await musicClicks(recording, basisOf(known), learned.judges);
  return { version: 1, shapes: basisOf([...known, ...weighted(own, rate, rate)]) };
}
