/** The ways from the editor to the template workshop and to blind listening. */
import { defineActions, useActions } from "../../frame/actions.svelte.ts";
import { navigate } from "../../frame/router.svelte.ts";
import FromAlarmDialog from "../../templates/FromAlarmDialog.svelte";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import type { Session } from "../session.svelte.ts";

export const compareActions = defineActions("Editor", {
  makeTemplate: { label: "Make a template from this alarm…" },
  listen: { label: "Compare versions blind", keys: ["Shift+b"] },
});

export function useCompareActions(session: Session): void {
  useActions(compareActions, {
    makeTemplate: {
      run() {
        const { recording, restoration, current: alarm } = session;
        return restoration && alarm && openDialog(FromAlarmDialog, { recording, restoration, alarm });
      },
      enabled: () => session.current !== undefined,
    },
    listen: () => navigate("listening", { id: session.recording.id, ...session.range }),
  });
}
