/** The report's account of the finish, and of what each copy was given. */
import { describePlan } from "../../../shared/engine/finish/describe.ts";
import { responseOfSteps, STEPS } from "../../../shared/engine/finish/steps.ts";
import { type Content, type Markup, markup } from "../../../shared/formats/markup.ts";
import { clock } from "../../../shared/words.ts";
import type { WrittenFile, WrittenPart } from "../copies/work.ts";
import { finishedPieces, type Package } from "../record/described.ts";
import { describeFormat, describeOutput, measuresOf } from "../record/finish-wording.ts";
import { curvePicture } from "./curve-picture.ts";
import { facts, moment } from "./parts.ts";

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function finishSection(described: Package): Content {
  const { planned, finish, master, audio } = described;
  if (!planned || !audio.some(({ copy }) => copy.hasFinish)) return false;
  const { plan, warnings } = planned;
  const steps = describePlan(plan, master, finishedPieces(described));
  const isFiltered = plan.steps.some(({ name }) => STEPS[name].response);
  return markup`<section class="together"><h2>Finish</h2>${facts({
    [finish.isInherited ? "Taken as a default" : "Last set"]: [
      finish.by && `by ${finish.by}`,
      finish.at && moment(finish.at),
    ]
      .filter(Boolean)
      .join(", "),
    "Steps, in order":
      steps.length > 0
        ? markup`<ol>${steps.map((step) => markup`<li>${capitalised(step)}</li>`)}</ol>`
        : "None changes these tracks",
    Warnings: warnings.join("\n"),
  })}
${isFiltered && curvePicture(responseOfSteps(plan.steps), master.sampleRate)}</section>`;
}

function fileBlock(file: WrittenFile): Markup {
  const { name, copy, info, tracks, timeline, processing } = file;
  const time = (frames: number): string => clock(frames / info.sampleRate, 3);
  const starts = tracks.map(({ number, start }) => `${number} at ${time(timeline.frameOf(start))}`);
  const kind = copy.hasFinish
    ? "Finished, as above"
    : copy.isExact
      ? "Restored, with no finish"
      : "Converted, with no finish";
  return markup`<div class="together"><h3>${name}</h3>${facts({
    Copy: kind,
    Format: describeFormat(file),
    Length: time(info.frames),
    Tracks: starts.length > 1 && starts.join(", "),
    Output: capitalised(describeOutput(file).join("; ")),
    [copy.format === "mp3" ? "Before encoding" : "Measured"]: capitalised(
      measuresOf(file)
        .map((measure) => measure.join(" "))
        .join(", "),
    ),
    Warnings: processing?.warnings.join("\n"),
  })}</div>\n`;
}

export const copiesOfPart = ({ files }: WrittenPart): Markup[] => files.map(fileBlock);
