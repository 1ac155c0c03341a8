/** Edits every alarm that a filter leaves in the list, as one step to undo. */
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import { defineActions, type Handler, useActions } from "../../frame/actions.svelte.ts";
import { counted } from "../../ui/format.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import { passes } from "../../waveform/alarm-filter.ts";
import type { Session } from "../session.svelte.ts";

export const filterActions = defineActions("Filtering alarms", {
  show: { label: "Filter the alarm list", keys: ["/"] },
  clear: { label: "List every alarm again", keys: ["Shift+y"] },
  enable: { label: "Enable all the listed alarms" },
  disable: { label: "Disable all the listed alarms" },
  delete: { label: "Delete all the listed alarms" },
});

const MOST_IDS_AN_EDIT = 200_000;
const OUTCOMES = {
  enable: { done: "Enabled", already: "active" },
  disable: { done: "Disabled", already: "disabled" },
  delete: { done: "Deleted", already: undefined },
};

async function editListed(session: Session, action: keyof typeof OUTCOMES): Promise<void> {
  const { filter, recording } = session;
  const { done, already } = OUTCOMES[action];
  let ids: number[] = [];
  await session.edit(() => {
    ids = session.alarms.sortedIds(
      "time",
      false,
      (alarm) => alarm.state !== already && passes(alarm, filter, recording.sampleRate),
    );
    const edits: Edit[] = [];
    for (let first = 0; first < ids.length; first += MOST_IDS_AN_EDIT)
      edits.push({ action, ids: ids.slice(first, first + MOST_IDS_AN_EDIT) });
    return edits;
  });
  toast(
    ids.length > 0 ? `${done} ${counted(ids.length, "alarm")}.` : `No listed alarm is left to ${action}.`,
  );
}

export function useFilterActions(session: Session, show: () => void): void {
  const enabled = (): boolean => session.isFiltered;
  const onListed = (action: keyof typeof OUTCOMES): Handler => ({
    run: () => editListed(session, action),
    enabled,
  });
  useActions(filterActions, {
    show,
    clear: { run: () => session.listOnly({}), enabled },
    enable: onListed("enable"),
    disable: onListed("disable"),
    delete: onListed("delete"),
  });
}
