import type { Refusal } from "../../../shared/contract/api/fields.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import ReportDialog from "../../ui/dialogs/ReportDialog.svelte";
import { toast } from "../../ui/toasts.svelte.ts";

/** A passing message if all went well, or else a list of what did not. */
export function reportBatch(summary: string, refused: Refusal[], heading = "Left out"): void {
  if (refused.length === 0) return toast(`${summary}.`);
  const lines = refused.map(({ message }) => message);
  void openDialog(ReportDialog, { title: summary, sections: [{ heading, tone: "warning", lines }] });
}
