/**
 * The template paper's protocol (section VII.A), and what its gain depends on. Each disc's thousand clicks are split
 * into 500 for the templates and 500 that are added to the `clean` suite.
 */
import { restoreInMemory } from "../../../shared/engine/in-memory.ts";
import { corpusCases } from "../../support/reference.ts";
import { personAlarm } from "../../support/signals.ts";
import { clipOf, templatesFrom } from "../support/clips.ts";
import { checkTarget, fixed, mean, percent, printTable, requireReference } from "../support/report.ts";
import { cappedGrade } from "../support/scoring.ts";
import { type Condition, gainOf, meanGrades, scoreConditions } from "./ablation.ts";
import {
  DISCS,
  excerptOf,
  leadInOf,
  peakOf,
  repositoryOf,
  templatesOf,
  withDrawnClicks,
} from "./repository.ts";

const PROTOCOL = "The protocol, repaired at order 20";
const TYPICAL = "All clicks in the shapes of disc-a's templates";

/** This share of the clicks take the shapes of the templates, each at its own height. */
function madeTypical({ validation }, { sampleRate, templates }, share) {
  const clicks = validation.map((click, i) => {
    const { samples } = templates[i % templates.length];
    return i < share * validation.length ? samples.map((value) => value * peakOf(click)) : click;
  });
  return { set: { sampleRate, templates }, clicks };
}

/** This is what a worker thread does. */
export async function scorePiece({ path, seed, set, clicks, settings }) {
  const clip = await clipOf(path);
  const reference = excerptOf(clip.channels[0]);
  const { input, truth } = withDrawnClicks(reference, clicks, seed);
  const restore = (request) => restoreInMemory({ ...clip, channels: input }, { ...request, settings });
  const gradeOf = ({ channels }) => cappedGrade([reference], channels);
  const told = truth.map(({ start, end }) => personAlarm(0, start, end));
  const withTemplates = await restore({ method: "template", templates: set });
  return {
    "true places": gradeOf(await restore({ method: "kalman", alarms: told })),
    B: gradeOf(await restore({ method: "kalman" })),
    "B*": gradeOf(withTemplates),
    matched: withTemplates.alarms.filter(({ origin }) => origin === "template").length / truth.length,
  };
}

export async function reproduce() {
  requireReference();
  const discs = await Promise.all(DISCS.map(repositoryOf));
  const richSet = await templatesFrom(leadInOf("disc-a"));
  const asCut = ({ training, validation }, similarity?) => ({
    set: templatesOf(training, similarity),
    clicks: validation,
  });
  const materials = {
    [PROTOCOL]: (disc) => ({ ...asCut(disc), settings: { repairOrder: 20 } }),
    "The protocol, repaired at order 256": asCut,
    "Templates at similarity 0.85": (disc) => asCut(disc, 0.85),
    "90 % of clicks in the shapes of their own templates": (disc) =>
      madeTypical(disc, templatesOf(disc.training), 0.9),
    "90 % of clicks in the shapes of disc-a's templates": (disc) => madeTypical(disc, richSet, 0.9),
    [TYPICAL]: (disc) => madeTypical(disc, richSet, 1),
  };
  const conditions = Object.entries(materials).map(([name, materialOf]): Condition => {
    const ofDiscs = discs.map((disc) => materialOf(disc));
    const taskOf = ({ reference }, i) => ({ path: reference, seed: i + 1, ...ofDiscs[i % discs.length] });
    return [name, corpusCases("clean").map(taskOf)];
  });
  const scores = await scoreConditions(import.meta.url, conditions);
  printTable(
    Object.entries(scores).map(([condition, pieces]) => ({
      condition,
      "matched %": percent(mean(pieces.map(({ matched }) => matched)), 0),
      ...meanGrades(pieces, ["true places", "B", "B*"]),
      "B* less B": gainOf(pieces, "B*", "B").text,
    })),
  );
  for (const [i, { training }] of discs.entries()) {
    const { templates } = templatesOf(training);
    const grouped = templates.flatMap(({ members }) => members).length;
    console.log(`${DISCS[i]}: ${templates.length} templates hold ${grouped} of 500 clicks`);
  }
  const gainIn = (condition) => gainOf(scores[condition], "B*", "B").gain;
  checkTarget("templates' gain where every click is typical", gainIn(TYPICAL), { atLeast: 0.25 });
  const measure = "B* less B, by its protocol";
  return [{ paper: "Template matching", measure, published: "0.25", ours: fixed(gainIn(PROTOCOL)) }];
}
