/** Marks a crack from one of its turns. */
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import { collide, overlaps } from "../../../shared/engine/basics/spans.ts";
import type { RenditionAlarm } from "../../../shared/rendition/rendition.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { inSlices } from "../in-slices.ts";
import type { Draft } from "./draft.ts";
import { checkMark, selected } from "./limits.ts";

/** A turn that has its alarm keeps it as it is, enabled or not. If nothing recurs, the mark is the only turn. */
export async function markCrack(
  draft: Draft,
  edit: Extract<Edit, { action: "mark-crack" }>,
  { path, info }: AudioReader,
  signal?: AbortSignal,
): Promise<void> {
  const marks = selected(edit, info);
  checkMark({ ...edit, kind: "crack" }, info);
  const found = await draft.library.workers("requests").run("findTurns", { path, marks }, signal);
  const turns = found.filter((turn) => marks.some(({ channel }) => channel === turn.channel));
  const rough = turns.some((turn) => overlaps(turn, edit)) ? [] : marks;
  // A person asked for them, so they are that person's: no new search takes them away.
  await inSlices([...turns, ...rough], (turn) => {
    const alarm: RenditionAlarm = {
      score: 0,
      ...turn,
      kind: "crack",
      origin: "person",
      state: "active",
      edited: true,
    };
    const isThere = draft
      .alarmsIn(alarm)
      .some((row) => row.kind === "crack" && row.state !== "deleted" && collide(row, alarm));
    if (!isThere) draft.add(alarm);
  });
}
