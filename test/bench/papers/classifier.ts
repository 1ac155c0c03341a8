/** Brandt, Doclo, Gerkmann & Bitzer, table 3, on music left out of the training. */
import { DEFAULT_VARIANT } from "../../../shared/engine/classify/choices.ts";
import { checkAccuracy, PAPER, scoreVariant } from "../classifier.ts";
import { corpusFrames } from "../support/classifier-frames.ts";
import { fixed, percent } from "../support/report.ts";

export async function reproduce() {
  const scores = scoreVariant(await corpusFrames(), DEFAULT_VARIANT);
  checkAccuracy(scores);
  return scores.conditions.map(({ by, snrDb, accuracy, precision, recall }) => ({
    paper: "Frame classifier",
    measure: `Accuracy / precision / recall (%) at ${snrDb} dB, set by ${by}`,
    published: PAPER[by][snrDb].map((value) => fixed(value, 1)).join(" / "),
    ours: [accuracy, precision, recall].map((share) => percent(share)).join(" / "),
  }));
}
