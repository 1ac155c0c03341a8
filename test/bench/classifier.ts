import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import {
  CLASSIFIERS,
  DAMAGE_THRESHOLD,
  DEFAULT_VARIANT,
  PREWHITENINGS,
} from "../../shared/engine/classify/choices.ts";
import { frameAt, frameFeatures, frameSpan } from "../../shared/engine/classify/frames.ts";
import { probabilityOf } from "../../shared/engine/classify/model.ts";
import { classifyInBlock } from "../../shared/engine/classify/classify.ts";
import { scanSource } from "../../shared/engine/scan.ts";
import { folds, trainModel } from "../../shared/engine/classify/train.ts";
import { memorySource } from "../../shared/engine/in-memory.ts";
import { DAMAGES, examplesOf } from "../../shared/evaluation/labelled-frames.ts";
import { corpusCases, referencePath } from "../support/reference.ts";
import { blockOf, corpusFrames } from "./support/classifier-frames.ts";
import { clipOf } from "./support/clips.ts";
import { checkClaim, checkTarget, fixed, mean, percent, printTable } from "./support/report.ts";

export const summary = "the frame classifier, on music left out of its training (--threads n)";

/** Accuracy, precision and recall in per cent, from table 3 of Brandt et al. */
export const PAPER = {
  gain: { 20: [93.2, 88.7, 99.1], 30: [85.9, 86.9, 84.4], 40: [66, 77.9, 44.7], 50: [53.1, 59.9, 19] },
  density: { 20: [92.2, 88.4, 97.1], 30: [86, 87, 84.6], 40: [68.2, 75.5, 46.3], 50: [76.1, 33.8, 27.8] },
};
const ACCURACY_TARGETS = { 20: 90, 30: 83 };

/** Returns a function that judges a frame by the model that never saw its recording. */
function heldOutJudge(frames, { prewhitening, classifier }) {
  const models = new Map();
  for (const { training, heldOut } of folds(frames)) {
    const model = trainModel(examplesOf(training, prewhitening), classifier);
    for (const { recording } of heldOut) models.set(recording, model);
  }
  return (recording, features) => probabilityOf(models.get(recording), features) >= DAMAGE_THRESHOLD;
}

/** Clean and damaged frames weigh the same, so chance is 50 %. */
export function scoreVariant(frames, variant) {
  const judge = heldOutJudge(frames, variant);
  const flaggedShare = (wanted) =>
    mean(
      frames
        .filter(wanted)
        .map(({ recording, features }) => judge(recording, features[variant.prewhitening])),
    );
  const falseShare = flaggedShare(({ damage }) => !damage);
  const conditions = DAMAGES.map(({ by, snrDb }) => {
    const recall = flaggedShare(({ damage }) => damage?.by === by && damage.snrDb === snrDb);
    return {
      by,
      snrDb,
      recall,
      accuracy: (recall + 1 - falseShare) / 2,
      precision: recall / (recall + falseShare),
    };
  });
  return {
    ...variant,
    judge,
    falseShare,
    conditions,
    accuracy: mean(conditions.map(({ accuracy }) => accuracy)),
  };
}

/** Whether each second of a suite is flagged; in `sparse`, only the seconds that hold a click. */
async function flagsOnSuite(suite, file, { judge, prewhitening }) {
  const flags = [];
  for (const entry of corpusCases(suite)) {
    const [block, reference] = [await blockOf(entry[file]), await blockOf(entry.reference)];
    const [samples] = block.channels;
    for (let frame = 0; frame < frameAt(samples.length, block.sampleRate); frame++) {
      const { start, end } = frameSpan(frame, block.sampleRate);
      const isClean = () =>
        samples.subarray(start, end).every((x, n) => x === reference.channels[0][start + n]);
      if (suite === "sparse" && isClean()) continue;
      flags.push(frameFeatures(block, frame, prewhitening).some((features) => judge(entry.name, features)));
    }
  }
  return flags;
}

async function printRealClicks(variant) {
  const rows = [];
  for (const [audio, suite, file] of [
    ["dense", "dense", "input"],
    ["groove", "groove", "input"],
    ["sparse, seconds with a click", "sparse", "input"],
    ["clean", "clean", "input"],
    ["groove without its clicks", "groove", "reference"],
  ]) {
    const flags = await flagsOnSuite(suite, file, variant);
    rows.push({ audio, seconds: flags.length, "flagged %": percent(mean(flags)) });
  }
  const thisThread = { threads: 1, classify: async (task) => classifyInBlock(task) };
  for (const name of readdirSync(referencePath("corpus/transfers"))) {
    const scan = await scanSource(
      memorySource(await clipOf(referencePath("corpus/transfers", name))),
      thisThread,
    );
    rows.push({
      audio: `transfer ${name}`,
      seconds: fixed(scan.seconds, 0),
      "flagged %": percent(scan.damagedShare),
    });
  }
  printTable(rows);
}

export function checkAccuracy({ conditions }) {
  for (const { by, snrDb, accuracy } of conditions.filter(({ snrDb }) => snrDb in ACCURACY_TARGETS)) {
    const target = { atLeast: ACCURACY_TARGETS[snrDb], unit: "%", digits: 1 };
    checkTarget(`accuracy at ${snrDb} dB by ${by}`, 100 * accuracy, target);
  }
}

export async function run(args) {
  const { threads } = parseArgs({ args, options: { threads: { type: "string" } } }).values;
  const frames = await corpusFrames(threads && Number(threads));
  const variants = PREWHITENINGS.flatMap((prewhitening) =>
    CLASSIFIERS.map((classifier) => scoreVariant(frames, { prewhitening, classifier })),
  );
  const find = (prewhitening) =>
    variants.find(
      (each) => each.prewhitening === prewhitening && each.classifier === DEFAULT_VARIANT.classifier,
    );
  const standard = find(DEFAULT_VARIANT.prewhitening);

  printTable(
    variants.map(({ prewhitening, classifier, accuracy, falseShare }) => ({
      prewhitening,
      classifier,
      "mean accuracy %": percent(accuracy),
      "clean frames flagged %": percent(falseShare),
    })),
  );
  printTable(
    standard.conditions.map(({ by, snrDb, accuracy, precision, recall }) => {
      const [paperAccuracy, paperPrecision, paperRecall] = PAPER[by][snrDb].map((value) => fixed(value, 1));
      return {
        "SNR set by": by,
        dB: snrDb,
        "accuracy % (paper)": `${percent(accuracy)} (${paperAccuracy})`,
        "precision % (paper)": `${percent(precision)} (${paperPrecision})`,
        "recall % (paper)": `${percent(recall)} (${paperRecall})`,
      };
    }),
  );
  await printRealClicks(standard);

  checkAccuracy(standard);
  const [phaseOnly, prediction, none] = PREWHITENINGS.map((prewhitening) => find(prewhitening).accuracy);
  checkClaim(
    "as in the paper: phase-only > linear prediction > none",
    phaseOnly > prediction && prediction > none,
  );
}
