/** The PREMIS events that follow the repairs: the finish, and the writing of each copy. */
import { describePlan } from "../../../shared/engine/finish/describe.ts";
import { VERSION } from "../../../shared/version.ts";
import type { WrittenFile } from "../copies/work.ts";
import { finishedPieces, type Package } from "./described.ts";
import { describeFormat, describeOutput } from "./finish-wording.ts";
import { person, type PremisEvent, program } from "./premis-event.ts";

export function finishEvents(described: Package): PremisEvent[] {
  const { planned, finish, master, audio, exportedAt } = described;
  const outcomes = audio.filter(({ copy }) => copy.hasFinish);
  if (!planned || outcomes.length === 0) return [];
  const { plan, warnings } = planned;
  const revisions = [
    ...plan.steps.map(({ name, revision }) => `${name} ${revision}`),
    `output ${plan.revision}`,
  ];
  const sentences = [
    `Finished after the repairs: ${describePlan(plan, master, finishedPieces(described)).join("; ") || "no step changes these tracks"}.`,
    `Revisions of the steps: ${revisions.join(", ")}.`,
    `This is when the finish was ${finish.isInherited ? "taken from a source or a preset" : "last set"}.`,
  ];
  return [
    {
      ...{ type: "modification", at: finish.at ?? exportedAt.toISOString(), outcome: "success", outcomes },
      detail: sentences.join(" "),
      note: warnings.join(" ") || undefined,
      agents: [program(VERSION), ...(finish.by ? [person(finish.by)] : [])],
    },
  ];
}

function describeWriting(file: WrittenFile): string {
  const { copy, processing } = file;
  const clauses = [...(processing?.finish ?? []), ...describeOutput(file)];
  return [
    `${copy.hasFinish ? "Finished" : "Converted"} copy written as ${describeFormat(file)}.`,
    clauses.length > 0 && `Made from the restoration: ${clauses.join("; ")}.`,
    copy.format === "mp3"
      ? "Read back, and its frames counted and compared with their checksum."
      : "Read back, and compared sample for sample with what was rendered.",
  ]
    .filter(Boolean)
    .join(" ");
}

export function creationEvents({ audio, exportedAt, exportedBy }: Package): PremisEvent[] {
  const event = (outcomes: WrittenFile[], detail: string, warnings: string[] = []): PremisEvent => ({
    ...{ type: "creation", at: exportedAt.toISOString(), outcomes, detail },
    outcome: warnings.length > 0 ? "warning" : "success",
    note: warnings.join(" ") || undefined,
    agents: [program(VERSION), person(exportedBy)],
  });
  const exact = audio.filter(({ copy }) => copy.isExact);
  return [
    ...(exact.length > 0
      ? [
          event(
            exact,
            "Access copies written, read back, and compared sample for sample with the restoration.",
          ),
        ]
      : []),
    ...audio.flatMap((file) =>
      file.processing ? event([file], describeWriting(file), file.processing.warnings) : [],
    ),
  ];
}
