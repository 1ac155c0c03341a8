/** Mends a spot as one step to undo. */
import type { Edit, EditResult } from "../../../shared/contract/api/restorations.ts";
import type { Spot } from "../../../shared/contract/spots.ts";
import { collide, intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { repairsIn } from "../../../shared/rendition/rendition.ts";
import { isCrackle } from "../../../shared/rendition/spared.ts";
import { editAsPlanned } from "../edits/edits.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { repairsToTry } from "./marks.ts";
import { findSpot, remedyOf } from "./spots.ts";
import { bestRepair } from "./trials.ts";

/** The repairs that a `repair` spot is about. A small click or a stretch of crackle that lies over them stays repaired. */
export function repairsOf(rendition: StoredRendition, { channel, focus }: Spot): AlarmRow[] {
  const met = repairsIn(rendition, focus).filter((alarm) => collide(alarm, { channel, ...focus }));
  const large = met.filter((alarm) => 2 * spanLength(intersection(alarm, focus)) >= spanLength(focus));
  const fills = large.filter((alarm) => !isCrackle(alarm));
  return [fills, large].find(({ length }) => length > 0) ?? met;
}

export function takeBackSpot(
  library: Library,
  recordingId: number,
  id: string,
  signal?: AbortSignal,
): Promise<EditResult> {
  return editAsPlanned(library, recordingId, signal, async () => {
    const { rendition, spot, parts } = await findSpot(library, recordingId, id, signal);
    const blamed = spot.kind === "repair" ? parts.flatMap((part) => repairsOf(rendition, part)) : [];
    if (blamed.length === 0)
      throw new RunoutError(
        "usage",
        `${rendition.master.name}: this spot is not a repair, so there is none to take back.`,
      );
    // Taking one channel's alone would throw the sound to one side.
    const twins = blamed.flatMap((alarm) =>
      repairsIn(rendition, alarm).filter(({ start, end }) => start === alarm.start && end === alarm.end),
    );
    const edits: Edit[] = [{ action: "disable", ids: [...new Set(twins.map((alarm) => alarm.id))] }];
    return { edits, label: "Take back repair" };
  });
}

const BEYOND_REPAIR: Partial<Record<Spot["cause"], string>> = {
  clipping: "clipping cannot be repaired. Transfer the side again at a lower level",
  skip: "what a skip left out is not in the master. Transfer the side again",
  repeat: "a repeat of the groove cannot be repaired. Transfer the side again",
};

export function repairSpot(
  library: Library,
  recordingId: number,
  id: string,
  signal?: AbortSignal,
): Promise<EditResult> {
  return editAsPlanned(library, recordingId, signal, async (master) => {
    const found = await findSpot(library, recordingId, id, signal);
    const { rendition, spot, parts } = found;
    const refusal = (kind: RunoutError["kind"], cause: string): RunoutError =>
      new RunoutError(kind, `${rendition.master.name}: ${cause}, or leave a note.`);
    if (spot.kind === "repair") throw refusal("usage", "this spot is a repair already. Take it back");
    if (!remedyOf(spot))
      throw refusal("unsupported", BEYOND_REPAIR[spot.cause] ?? "this cannot be repaired. Accept it");
    if (parts.some(({ channel, focus }) => rendition.marks.protections.touches({ channel, ...focus })))
      throw refusal("conflict", "this place is protected from repairs. Unprotect it in the editor");
    const edits = await bestRepair(library, found, await repairsToTry(found, master), master, signal);
    if (!edits)
      throw refusal("conflict", "no repair that was tried made this spot better. Mend it in the editor");
    return { edits, label: `Repair ${spot.cause}` };
  });
}
