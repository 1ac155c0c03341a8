/** A template set: what was learned from the silent grooves of one source. */
import * as z from "zod";

const waveform = z.array(z.number()).min(1).max(8192);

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

const templateSchema = z.object({
  id: z.string().min(1).max(200),
  name: z.string().max(200),
  enabled: z.boolean(),
  /** The aligned, averaged and trimmed pulse. */
  samples: waveform,
  /** The ids of the clique's example clicks. */
  members: z.array(z.int().min(0)),
});

export const templateSetSchema = z.object({
  format: z.literal("runout-template-set"),
  version: z.literal(1),
  name: z.string().max(200),
  sampleRate: z.number().positive(),
  source: z.object({
    description: z.string(),
    /** File names without their folders, and the grooves used, in seconds. */
    recordings: z.array(
      z.object({ name: z.string(), ranges: z.array(z.object({ from: z.number(), to: z.number() })) }),
    ),
  }),
  settings: z.object({ similarity: z.number().min(0).max(1), leastCliqueSize: z.int().min(1) }),
  templates: z.array(templateSchema),
  clicks: z.array(exampleClickSchema),
});

export type TemplateSet = z.infer<typeof templateSetSchema>;
export type Template = z.infer<typeof templateSchema>;
export type ExampleClick = z.infer<typeof exampleClickSchema>;
