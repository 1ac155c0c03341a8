/** Learns a template set from silent grooves (Niedźwiecki & Ciołek, template matching, section II). */
import type { AudioSource } from "../../contract/audio.ts";
import {
  type ExampleClick,
  LONGEST_NAME,
  MOST_RECORDINGS,
  SAMPLE_RATES,
  type Template,
  type TemplateSet,
  type TimeRange,
  withTails,
} from "../../contract/template-set.ts";
import { RunoutError } from "../../errors.ts";
import { resolveSettings } from "../basics/settings.ts";
import { groupIntoCliques } from "./cliques.ts";
import { findSilentGrooves } from "./grooves/grooves.ts";
import { harvestClicks, strongest } from "./grooves/harvest.ts";
import { learningParameters, type LearningSettings } from "./learning-parameters.ts";
import { harvestTails, learnTails, type TailExample } from "./learn-tails.ts";
import { makeTemplate } from "./make-template.ts";
import { usableRanges } from "./grooves/ranges.ts";
import { type SimilarityMatrix, similarityMatrix } from "./similarity.ts";

/** The paper asks for "at least several hundreds". */
const ENOUGH_CLICKS = 200;

export interface LearningOptions extends Partial<LearningSettings> {
  /** The first recording's name without its extension, unless given. */
  name?: string;
  description?: string;
}

export interface Recording {
  /** A file name without its folders. */
  name: string;
  audio: AudioSource;
  /** Its silent grooves, in seconds. They are searched for unless given. */
  ranges?: readonly TimeRange[];
}

/** Groups the clicks and averages each group. This is the step to repeat when a setting changes. */
export function makeTemplates(
  clicks: readonly ExampleClick[],
  matrix: SimilarityMatrix,
  { similarity, leastCliqueSize, mostTemplates }: Omit<LearningSettings, "mostClicks">,
): Template[] {
  // Some cliques average to something too short to keep.
  const mostCliques = 2 * mostTemplates + 8;
  return groupIntoCliques(matrix, { similarity, leastCliqueSize, mostCliques })
    .flatMap(({ members }) => makeTemplate(clicks, members, matrix) ?? [])
    .slice(0, mostTemplates)
    .map((template, i) => ({ id: `t${i + 1}`, name: `Template ${i + 1}`, enabled: true, ...template }));
}

/** Halves the least clique size until some template comes of it, and says what was short. */
function makeSomeTemplates(clicks: ExampleClick[], sampleRate: number, settings: LearningSettings) {
  const matrix = similarityMatrix(clicks, sampleRate);
  let { leastCliqueSize } = settings;
  let templates = makeTemplates(clicks, matrix, settings);
  while (templates.length === 0 && leastCliqueSize > 1 && clicks.length > 0) {
    leastCliqueSize >>= 1;
    templates = makeTemplates(clicks, matrix, { ...settings, leastCliqueSize });
  }

  const warnings: string[] = [];
  if (clicks.length === 0) {
    warnings.push("No clicks were found, so the set has no templates. Restoring with it matches none.");
  } else if (clicks.length < Math.min(ENOUGH_CLICKS, settings.mostClicks)) {
    const found = clicks.length === 1 ? "1 click was" : `${clicks.length} clicks were`;
    warnings.push(
      `Only ${found} found, too few for reliable templates, which take ${ENOUGH_CLICKS} or more. ` +
        "Add silent grooves from the same source.",
    );
  }
  if (clicks.length > 0 && templates.length === 0) {
    warnings.push("The clicks are too short to have a shape, so the set has no templates.");
  } else if (leastCliqueSize < settings.leastCliqueSize) {
    warnings.push(
      `No ${settings.leastCliqueSize} clicks were alike, so the least clique size was lowered to ${leastCliqueSize}.`,
    );
  }
  return { templates, leastCliqueSize, warnings };
}

function checkRecordings(recordings: readonly Recording[]): void {
  if (recordings.length === 0) throw new RunoutError("usage", "learning needs at least one recording.");
  if (recordings.length > MOST_RECORDINGS) {
    throw new RunoutError("limit", `a template set is learned from at most ${MOST_RECORDINGS} recordings.`);
  }
  for (const { name, audio } of recordings) {
    const { sampleRate } = audio.info;
    if (sampleRate >= SAMPLE_RATES.min && sampleRate <= SAMPLE_RATES.max) continue;
    throw new RunoutError(
      "unsupported",
      `${name}: templates are learned at ${SAMPLE_RATES.min} to ${SAMPLE_RATES.max} Hz, not at ${sampleRate} Hz.`,
    );
  }
}

/** The set takes the first recording's sample rate. Too few clicks, or none, give a valid set and a warning. */
export async function learnTemplateSet(
  recordings: readonly Recording[],
  { name, description = "", ...given }: LearningOptions = {},
): Promise<{ set: TemplateSet; warnings: string[] }> {
  const chosen = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const settings = resolveSettings(
    { name: "learning", parameters: learningParameters },
    chosen,
  ) as LearningSettings;
  checkRecordings(recordings);
  const { sampleRate } = recordings[0].audio.info;
  const { mostClicks } = settings;

  const warnings: string[] = [];
  const sources: TemplateSet["source"]["recordings"] = [];
  let found: Omit<ExampleClick, "id">[] = [];
  let ringings: TailExample[] = [];
  for (const [recording, { name, audio, ranges: given }] of recordings.entries()) {
    const ranges = given?.length ? usableRanges(name, audio, given) : await findSilentGrooves(audio);
    if (ranges.length === 0)
      warnings.push(`${name}: no silent groove was found. Give its range, if it has one.`);
    sources.push({ name, ranges });
    const clicks = await harvestClicks(audio, ranges, { sampleRate, mostClicks });
    found = strongest([...found, ...clicks.map((click) => ({ recording, ...click }))], mostClicks);
    ringings = await harvestTails(audio, ranges, ringings);
  }

  const clicks = found.map((click, id) => ({ id, ...click }));
  const made = makeSomeTemplates(clicks, sampleRate, settings);
  const set: TemplateSet = {
    format: "runout-template-set",
    version: 1,
    name: (name ?? recordings[0].name.replace(/(?<=.)\.[^.]*$/, "")).slice(0, LONGEST_NAME),
    sampleRate,
    source: { description, recordings: sources },
    settings: { similarity: settings.similarity, leastCliqueSize: made.leastCliqueSize },
    templates: made.templates,
    clicks,
  };
  return { set: withTails(set, learnTails(ringings)), warnings: [...warnings, ...made.warnings] };
}
