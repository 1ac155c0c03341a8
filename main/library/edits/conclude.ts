/** What follows any step of a version, or its undoing: reviews are reconsidered, and the history and the page are told. */
import type { EditResult } from "../../../shared/contract/api/restorations.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { logHistory } from "../history.ts";
import { inSlices } from "../in-slices.ts";
import type { AlarmRow } from "../layers/alarm-layer.ts";
import type { RestorationRow } from "../layers/rows.ts";
import type { Library } from "../library.ts";
import { isVisible, storedAlarmOf } from "../restorations/alarms.ts";
import { getRestoration, moveHead } from "../restorations/restorations.ts";
import { refreshTracks } from "../review/tracks.ts";
import type { Effect } from "./changes.ts";

/** The history lists no more of one step's alarms, or of a version's protections, than this. */
const MOST_LOGGED = 100;

export interface Outcome extends Omit<EditResult, "restoration"> {
  /** The first few alarms as they were. */
  before: EditResult["changed"];
}

/** Done before the transaction, as it takes long for a large edit. */
export async function outcomeOf({ before, after, spans }: Effect): Promise<Outcome> {
  const outcome: Outcome = { before: [], changed: [], removed: [], spans };
  const remaining = new Set<number>();
  const eachVisible = (rows: AlarmRow[], work: (row: AlarmRow) => void): Promise<void> =>
    inSlices(rows, (row) => isVisible(row) && work(row));
  await eachVisible(after, (row) => {
    remaining.add(row.id);
    outcome.changed.push(storedAlarmOf(row));
  });
  await eachVisible(before, (row) => {
    if (!remaining.has(row.id)) outcome.removed.push(row.id);
    if (outcome.before.length < MOST_LOGGED) outcome.before.push(storedAlarmOf(row));
  });
  return outcome;
}

/** Moves the version's head to step `headId`. Call it in a transaction. */
export function conclude(
  library: Library,
  { id, recordingId }: RestorationRow,
  headId: number,
  { before, ...outcome }: Outcome,
  entry: { action: string; summary: string },
): EditResult {
  moveHead(library, id, headId);
  const restoration = getRestoration(library, id);
  logHistory(library, entry.action, `${entry.summary} in ${getRecording(library, recordingId).fileName}.`, {
    recordingId,
    details: {
      restorationId: id,
      revision: restoration.revision,
      before,
      after: outcome.changed.slice(0, MOST_LOGGED),
      protections: restoration.protections.slice(0, MOST_LOGGED),
    },
  });
  if (restoration.current) refreshTracks(library, recordingId, outcome.spans);
  library.events.changed("restorations");
  return { restoration, ...outcome };
}

export function announce(library: Library, { restoration, spans }: EditResult): void {
  const { id, recordingId, revision } = restoration;
  library.events.emit({ type: "edited", recordingId, restorationId: id, revision, spans });
}
