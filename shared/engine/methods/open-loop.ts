/** Niedźwiecki & Ciołek, template matching: A, and with a template set A*. */
import { defineMethod } from "./method.ts";
import {
  detectInChannels,
  repairWithTemplates,
  sequentialContextMs,
  studyGivenSet,
  templateParameters,
  templateStudySchema,
} from "./template-paper.ts";

export const openLoop = defineMethod({
  name: "open-loop",
  title: "Open-loop prediction",
  summary:
    "Predicts across each click from the music before it, and matches templates if given a set. A baseline.",
  usesTemplates: true,
  parameters: templateParameters,
  study: {
    schema: templateStudySchema,
    learn: async ({ recording, templates, warn }) =>
      templates ? studyGivenSet(templates, recording.info.sampleRate, warn) : { templates: [] },
  },
  contextMs: sequentialContextMs,
  detect: (block, settings, { templates }) =>
    detectInChannels(block, settings, { feedback: false, templates }),
  repair: repairWithTemplates,
});
