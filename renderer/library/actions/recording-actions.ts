/** What can be done to the chosen recordings. */
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import { api } from "../../api/client.ts";
import { workspace } from "../../api/workspace.svelte.ts";
import { exportRecordings, exportStatus } from "../../delivery/delivery-actions.ts";
import FinishDialog from "../../finish/FinishDialog.svelte";
import { defineActions, type Handler } from "../../frame/actions.svelte.ts";
import { navigate } from "../../frame/router.svelte.ts";
import { desktop } from "../../host/desktop.ts";
import { retryJobs } from "../../queue/queue-actions.ts";
import LearnDialog from "../../templates/LearnDialog.svelte";
import { confirm } from "../../ui/dialogs/confirm.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../../ui/format.ts";
import type { MenuItem } from "../../ui/Menu.svelte";
import { toast } from "../../ui/toasts.svelte.ts";
import ApproveDialog from "./ApproveDialog.svelte";
import { libraryActions } from "./library-actions.ts";
import { relink, verify } from "../masters/masters.ts";
import { recordingSelection } from "../recording-selection.ts";
import { reportBatch } from "./report-batch.ts";
import RestoreDialog from "../restoring/RestoreDialog.svelte";

export const recordingActions = defineActions("Recordings", {
  search: { label: "Search", keys: ["/", "$mod+f"] },
  table: { label: "Go to the table", keys: ["t"] },
  selectAll: { label: "Select all", keys: ["$mod+a"] },
  selectNone: { label: "Select none", keys: ["Escape"] },
  edit: { label: "Open in the editor", keys: ["Enter"] },
  review: { label: "Review its tracks", keys: ["v"] },
  restore: { label: "Restore", keys: ["r"] },
  restoreWith: { label: "Restore with…", keys: ["Shift+r"] },
  finish: { label: "Finish…", keys: ["Shift+f"] },
  retry: { label: "Retry their failed jobs" },
  approve: { label: "Approve every track…" },
  export: { label: "Export…", keys: ["x"] },
  exportStatus: { label: "Export their status as CSV…" },
  catalogue: { label: "Edit catalogue fields", keys: ["F2"] },
  learn: { label: "Learn a template set…" },
  verify: { label: "Verify fixity", keys: ["f"] },
  relink: { label: "Relink…", keys: ["l"] },
  showFile: { label: "Show the master in its folder" },
  remove: { label: "Remove…", keys: ["Delete", "$mod+Backspace"] },
  inspector: { label: "Show or hide the inspector", keys: ["i"] },
  columns: { label: "Choose columns…" },
  newCollection: { label: "New collection…" },
  editCollection: { label: "Edit this collection…" },
});

const { edit, review, restore, restoreWith, approve, catalogue, learn, showFile, remove } = recordingActions;

export const recordingMenu: MenuItem[] = [
  edit,
  review,
  null,
  restore,
  restoreWith,
  recordingActions.finish,
  recordingActions.retry,
  approve,
  learn,
  null,
  recordingActions.export,
  recordingActions.exportStatus,
  null,
  catalogue,
  libraryActions.importCatalogue,
  recordingActions.verify,
  recordingActions.relink,
  ...(desktop ? [showFile] : []),
  null,
  recordingActions.columns,
  null,
  remove,
];

async function removeRecordings(ids: number[], only: Recording | undefined): Promise<void> {
  const what = counted(ids.length, "recording");
  const message = only
    ? `Its restorations, edits and reviews will be deleted for good. Its master is not touched: ${only.path}`
    : "Their restorations, edits and reviews will be deleted for good. The master files are not touched.";
  if (!(await confirm({ title: `Remove ${what}?`, message, submit: "Remove" }))) return;
  recordingSelection().set([]);
  await api.removeRecordings({ ids });
  toast(`Removed ${what}.`);
}

/** `only` is the recording, when exactly one is chosen. */
export function chosenHandlers(
  ids: () => number[],
  only: () => Recording | undefined,
): Partial<Record<keyof typeof recordingActions, Handler>> {
  const forAny = (
    run: (ids: number[]) => unknown,
    applies: (recording: Recording) => boolean = () => true,
  ): Handler => ({
    run: () => run(ids()),
    enabled() {
      const recording = only();
      return recording ? applies(recording) : ids().length > 0;
    },
  });
  const forOne = (run: (id: number) => unknown, applies: () => boolean = () => true): Handler => ({
    run: () => run(ids()[0]),
    enabled: () => ids().length === 1 && applies(),
  });
  const isRestored = (recording?: Recording): boolean => recording?.restorationId !== null;
  const hasVerdict = (recording?: Recording): boolean =>
    recording?.status === "approved" || recording?.status === "rejected";
  const isPresent = ({ master }: Recording): boolean => master === "present";
  return {
    edit: forOne((id) => navigate("editor", { id })),
    review: forOne(
      (recording) => navigate("review", { recording, status: hasVerdict(only()) ? "all" : undefined }),
      () => isRestored(only()),
    ),
    restore: forAny(async (ids) => {
      const { jobIds, refused } = await api.restoreRecordings({ ids });
      reportBatch(`Queued ${counted(jobIds.length, "restoration")}`, refused);
    }, isPresent),
    restoreWith: forAny(async (ids) => {
      const { defaultTreatment, sourceId } = await api.getRecording({ id: ids[0] });
      const source = workspace.sources.find(({ id }) => id === sourceId);
      await openDialog(RestoreDialog, { ids, source, treatment: defaultTreatment });
    }, isPresent),
    finish: forAny((ids) => openDialog(FinishDialog, { ids })),
    retry: forAny(
      (recordingIds) => retryJobs({ recordingIds }),
      ({ error }) => error !== null,
    ),
    approve: forAny((ids) => openDialog(ApproveDialog, { ids }), isRestored),
    learn: forAny((ids) => openDialog(LearnDialog, { ids }), isPresent),
    export: forAny(exportRecordings, isRestored),
    exportStatus: forAny(exportStatus),
    verify: forAny(verify),
    relink: forAny(
      (ids) => relink(ids.length === 1 ? "file" : "folder", ids),
      (recording) => !isPresent(recording),
    ),
    showFile: forOne(
      async (id) => desktop?.showInFolder((await api.getRecording({ id })).path),
      () => desktop !== undefined,
    ),
    remove: forAny((ids) => removeRecordings(ids, only())),
  };
}
