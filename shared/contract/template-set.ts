/** A template set: what was learned from the silent grooves of one source. */
import * as z from "zod";
import { MOST_CLICKS, MOST_TEMPLATES } from "./template-counts.ts";

export { MOST_CLICKS, MOST_TEMPLATES };
export const MOST_RECORDINGS = 1000;
export const LONGEST_NAME = 200;
export const LONGEST_WAVEFORM = 8192;
export const LONGEST_TEMPLATE_MS = 20;
export const SAMPLE_RATES = { min: 4000, max: 768_000 };

export const MOST_TAILS = 16;
/** Of every tail, whatever the set's. */
export const TAIL_RATE = 1500;
export const LONGEST_TAIL_MS = 600;

/** Full scale is 1, but some editors store floating-point audio on the scale of 32-bit integers. */
const LARGEST_SAMPLE = 2 ** 32;

/** A plain loop, since `every` makes an object of each number until it is compiled. */
function areSamples(values: unknown[]): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(typeof value === "number" && Math.abs(value) <= LARGEST_SAMPLE)) return false;
  }
  return true;
}

/** A set holds up to millions of samples, and a schema for each would delay every restoration. */
const waveform = z.custom<number[]>(
  (value) =>
    Array.isArray(value) && value.length >= 1 && value.length <= LONGEST_WAVEFORM && areSamples(value),
  `expected a list of 1 to ${LONGEST_WAVEFORM} samples`,
);

/** In seconds. */
const timeRangeSchema = z
  .object({ from: z.number().min(0), to: z.number() })
  .refine(({ from, to }) => to > from, "a range must end after it starts");

const exampleClickSchema = z.object({
  /** Unique in its set, and kept through edits. */
  id: z.int().min(0),
  /** Where it was found: an index into `source.recordings`, a channel, and the second of `samples[0]`. */
  recording: z.int().min(0),
  channel: z.int().min(0),
  seconds: z.number(),
  /** The whole click at its true amplitude, tail and surroundings included, with the rumble removed. */
  samples: waveform,
  /** The same moment in the other channel of a stereo pair. */
  partner: waveform.optional(),
  /** The pulse within `samples`, which is what templates are made of. */
  start: z.int().min(0),
  end: z.int().min(1),
  /** Its peak, in standard deviations of the groove's noise. */
  strength: z.number().min(0),
});

export const templateSchema = z.object({
  id: z.string().min(1).max(LONGEST_NAME),
  name: z.string().max(LONGEST_NAME),
  enabled: z.boolean(),
  /** A person has made or changed it, so regrouping leaves it and its members alone. */
  edited: z.boolean().optional(),
  /** The aligned, averaged and trimmed pulse. */
  samples: waveform,
  /** The ids of the clique's example clicks. */
  members: z.array(z.int().min(0)).max(MOST_CLICKS),
});

/** How the source's arm rings after a pop, a thump or a crack. */
export const tailSchema = z.object({
  id: z.string().min(1).max(LONGEST_NAME),
  name: z.string().max(LONGEST_NAME),
  enabled: z.boolean(),
  /** At TAIL_RATE, from the moment of the blow, at the size of the examples. */
  samples: waveform
    .refine(
      ({ length }) => 1000 * length <= LONGEST_TAIL_MS * TAIL_RATE,
      `a tail may last at most ${LONGEST_TAIL_MS} ms`,
    )
    .refine((samples) => samples.some((value) => value !== 0), "a tail must not be silent"),
  /** How many blows it is the average of. */
  examples: z.int().min(1),
});

const fieldsSchema = z.object({
  format: z.literal("runout-template-set"),
  /** 2 if it has tails, and otherwise 1, which earlier releases open. */
  version: z.literal([1, 2]),
  name: z.string().max(LONGEST_NAME),
  sampleRate: z.number().min(SAMPLE_RATES.min).max(SAMPLE_RATES.max),
  source: z.object({
    description: z.string(),
    /** File names without their folders, and the grooves used, in seconds. */
    recordings: z
      .array(z.object({ name: z.string(), ranges: z.array(timeRangeSchema) }))
      .max(MOST_RECORDINGS),
  }),
  settings: z.object({ similarity: z.number().min(0).max(1), leastCliqueSize: z.int().min(1) }),
  templates: z.array(templateSchema).max(MOST_TEMPLATES),
  clicks: z.array(exampleClickSchema).max(MOST_CLICKS),
  tails: z.array(tailSchema).max(MOST_TAILS).optional(),
});

export const templateSetSchema = fieldsSchema.superRefine((set, context) => {
  const refuse = (message: string, ...path: (string | number)[]): void =>
    context.addIssue({ code: "custom", message, path });

  if (set.tails && set.version < 2) refuse("a set with tails is of version 2", "version");
  set.tails?.forEach(({ id }, i, tails) => {
    if (tails.findIndex((tail) => tail.id === id) < i)
      refuse(`two tails have the id "${id}"`, "tails", i, "id");
  });

  const clickIds = new Set<number>();
  set.clicks.forEach(({ id, recording, samples, partner, start, end }, i) => {
    if (clickIds.has(id)) refuse(`two clicks have the id ${id}`, "clicks", i, "id");
    clickIds.add(id);
    if (recording >= set.source.recordings.length) {
      refuse(`the source has no recording ${recording}`, "clicks", i, "recording");
    }
    if (start >= end || end > samples.length)
      refuse("the pulse must lie within the samples", "clicks", i, "end");
    if (partner && partner.length !== samples.length) {
      refuse("the partner must be as long as the samples", "clicks", i, "partner");
    }
  });

  const templateIds = new Set<string>();
  set.templates.forEach(({ id, samples, members }, i) => {
    if (templateIds.has(id)) refuse(`two templates have the id "${id}"`, "templates", i, "id");
    templateIds.add(id);
    if (samples.every((value) => value === 0))
      refuse("a template must not be silent", "templates", i, "samples");
    if (samples.length > (LONGEST_TEMPLATE_MS * set.sampleRate) / 1000) {
      refuse(`a template may last at most ${LONGEST_TEMPLATE_MS} ms`, "templates", i, "samples");
    }
    const stranger = members.find((member) => !clickIds.has(member));
    if (stranger !== undefined) refuse(`the set has no click ${stranger}`, "templates", i, "members");
  });
});

/** A set as it is being edited: what differs from a saved version. Without that version's clicks, it is small. */
export const draftSchema = z.strictObject({
  baseVersion: z.int().min(1),
  settings: fieldsSchema.shape.settings,
  templates: fieldsSchema.shape.templates,
  removedClicks: z.array(z.int().min(0)).max(2 * MOST_CLICKS),
  addedClicks: fieldsSchema.shape.clicks,
  addedRecordings: fieldsSchema.shape.source.shape.recordings,
  /** Absent, they are the saved version's. */
  tails: fieldsSchema.shape.tails,
});

/** The set with these tails and no others, in the earliest version of the format that holds it. */
export function withTails(set: TemplateSet, tails: Tail[]): TemplateSet {
  const changed: TemplateSet = { ...set, version: tails.length > 0 ? 2 : 1, tails };
  if (tails.length === 0) delete changed.tails;
  return changed;
}

export type Draft = z.infer<typeof draftSchema>;
export type TemplateSet = z.infer<typeof templateSetSchema>;
export type Template = z.infer<typeof templateSchema>;
export type Tail = z.infer<typeof tailSchema>;
export type ExampleClick = z.infer<typeof exampleClickSchema>;
export type TimeRange = z.infer<typeof timeRangeSchema>;
