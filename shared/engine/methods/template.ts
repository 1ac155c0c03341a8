/** Niedźwiecki & Ciołek, template matching: B*. */
import { clickShapesAt } from "../templates/click-shapes.ts";
import { learnFromOwnGrooves } from "../templates/own-templates.ts";
import { defineMethod, type StudyRequest } from "./method.ts";
import {
  detectInChannels,
  repairWithTemplates,
  sequentialContextMs,
  studyGivenSet,
  templateParameters,
  type TemplateStudy,
  templateStudySchema,
} from "./template-paper.ts";

async function learn({ recording, templates: given, warn }: StudyRequest<unknown>): Promise<TemplateStudy> {
  const { sampleRate } = recording.info;
  if (given) return studyGivenSet(given, sampleRate, warn);
  const own = await learnFromOwnGrooves(recording);
  const templates = own ? clickShapesAt(own, sampleRate) : [];
  if (templates.length === 0) {
    const cause = own ? "its silent grooves gave no templates" : "no silent groove was found near its ends";
    warn(`No template set was given, and ${cause}, so it is restored as by the kalman method.`);
  }
  return { templates };
}

export const template = defineMethod({
  name: "template",
  title: "Template matching",
  summary:
    "Kalman detection that places each alarm by the disc's own click shapes, from a set or its silent grooves.",
  usesTemplates: true,
  parameters: templateParameters,
  study: { schema: templateStudySchema, learn },
  contextMs: sequentialContextMs,
  detect: (block, settings, { templates }) =>
    detectInChannels(block, settings, { feedback: true, templates }),
  repair: repairWithTemplates,
});
