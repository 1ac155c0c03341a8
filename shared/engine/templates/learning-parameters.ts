/** The settings of template learning. The similarity and the clique size default to the paper's. */
import type { Parameters, SettingsOf } from "../../contract/parameters.ts";
import { MOST_CLICKS, MOST_TEMPLATES } from "../../contract/template-counts.ts";

export const learningParameters = {
  similarity: {
    kind: "number",
    label: "Similarity",
    meaning: "How closely every two clicks of a template must correlate.",
    min: 0.5,
    max: 1,
    default: 0.95,
  },
  leastCliqueSize: {
    kind: "number",
    label: "Least clique size",
    meaning: "The fewest similar clicks that make a template.",
    min: 1,
    max: 1000,
    integer: true,
    default: 10,
  },
  mostTemplates: {
    kind: "number",
    label: "Most templates",
    meaning: "Learning stops at this many templates, the commonest first.",
    min: 1,
    max: MOST_TEMPLATES,
    integer: true,
    default: 24,
  },
  mostClicks: {
    kind: "number",
    label: "Most clicks",
    meaning: "Past this many example clicks, only the strongest are kept.",
    min: 1,
    max: MOST_CLICKS,
    integer: true,
    default: 5000,
  },
} as const satisfies Parameters;

export type LearningSettings = SettingsOf<typeof learningParameters>;
