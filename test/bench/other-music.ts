/** The corpus shaped `auto`'s design. This lays damage over game soundtracks that no network was trained on. */
import { restoreInMemory } from "../../shared/engine/in-memory.ts";
import { differences } from "../support/signals.ts";
import { baselineOutput } from "./support/baselines.ts";
import { otherCase, otherMusic } from "./support/other-cases.ts";
import { checkTarget, fixed, mean, printTable, requireReference } from "./support/report.ts";
import { cappedGrade, SUITES } from "./support/scoring.ts";
import { mapInThreads } from "./support/threads.ts";

export const summary =
  "the default method on music and discs that are in no training; downloads 160 MB of Debian packages with apt";

const TARGETS = { dense: -0.3, stereo: -0.28, groove: -0.5, sparse: -0.1, clean: -0.02 };
const IDENTICAL = 31;
const WORST_GRADE = -1.5;

/** PEAQ has no grade for very dull music. */
function gradeIfAny(reference, channels) {
  try {
    return cappedGrade(reference, channels);
  } catch (error) {
    if (!error.message.startsWith("PEAQ has no grade")) throw error;
  }
}

/** Nothing, if the untreated excerpt cannot be graded. */
export async function scoreExcerpt(task) {
  const { clip, reference, templates } = await otherCase(task);
  const untreated = gradeIfAny(reference, clip.channels);
  if (untreated === undefined) return undefined;
  const { channels } = await restoreInMemory(clip, { method: "auto", templates });
  const isHeadline = task.unseenDisc || task.suite === "clean";
  return {
    name: task.music.name,
    untreated,
    ffmpeg: isHeadline ? cappedGrade(reference, await baselineOutput("ffmpeg-save", clip)) : NaN,
    grade: cappedGrade(reference, channels),
    identical: channels.every((x, channel) => differences(x, clip.channels[channel]).length === 0),
  };
}

async function scoreSuite(excerpts, suite, unseenDisc) {
  const tasks = excerpts.map((music, index) => ({ suite, index, music, unseenDisc }));
  const scores = (await mapInThreads(import.meta.url, "scoreExcerpt", tasks)).filter(Boolean);
  const meanOf = (measure) => mean(scores.map((score) => score[measure]));
  return {
    suite,
    unseenDisc,
    label: suite === "clean" ? suite : `${suite}, ${unseenDisc ? "unseen" : "the corpus's"} discs`,
    untreated: meanOf("untreated"),
    ffmpeg: meanOf("ffmpeg"),
    grade: meanOf("grade"),
    identical: scores.filter(({ identical }) => identical).length,
    worstFirst: scores.toSorted((a, b) => a.grade - b.grade),
  };
}

export async function run() {
  requireReference();
  const excerpts = otherMusic();
  const results = [];
  for (const unseenDisc of [false, true])
    for (const suite of SUITES)
      if (!unseenDisc || suite !== "clean") results.push(await scoreSuite(excerpts, suite, unseenDisc));
  printTable(
    results.map(({ label, untreated, ffmpeg, grade, identical, worstFirst }) => ({
      suite: label,
      untreated: fixed(untreated),
      ffmpeg: fixed(ffmpeg),
      auto: fixed(grade),
      "bit-identical": `${identical}/${worstFirst.length}`,
      "worst cases": worstFirst
        .slice(0, 3)
        .map((each) => `${each.name} ${fixed(each.grade)}`)
        .join(", "),
    })),
  );
  for (const { suite, unseenDisc, label, grade, identical, worstFirst } of results) {
    if (!unseenDisc) checkTarget(label, grade, { atLeast: TARGETS[suite], digits: 3 });
    if (suite === "clean") checkTarget("clean, bit-identical", identical, { atLeast: IDENTICAL, digits: 0 });
    checkTarget(`${label}, worst case`, worstFirst[0].grade, { atLeast: WORST_GRADE });
  }
}
