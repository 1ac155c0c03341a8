/** Edits every alarm that passes a filter. */
import type { AlarmFilter, EditResult } from "../../../shared/contract/api/restorations.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { counted, formatCount } from "../../../shared/words.ts";
import { getRecording } from "../catalogue/recordings.ts";
import type { Library } from "../library.ts";
import { listAlarmIds } from "../restorations/alarms.ts";
import { editAsPlanned } from "./edits.ts";

interface Order {
  action: "disable" | "enable" | "delete";
  filter: AlarmFilter;
  /** How many the person saw. */
  count?: number;
}

export function editMatchingAlarms(
  library: Library,
  recordingId: number,
  { action, filter, count }: Order,
  signal?: AbortSignal,
): Promise<EditResult> {
  return editAsPlanned(library, recordingId, signal, async () => {
    const { restorationId, fileName } = getRecording(library, recordingId);
    if (!restorationId) throw new RunoutError("conflict", `${fileName}: it has no alarms. Restore it first.`);
    const ids = await listAlarmIds(library, restorationId, filter);
    if (count !== undefined && count !== ids.length) {
      throw new RunoutError(
        "conflict",
        `${fileName}: the filter now finds ${counted(ids.length, "alarm")}, not ${formatCount(count)}. Look at them again.`,
      );
    }
    return { edits: [{ action, ids }] };
  });
}
