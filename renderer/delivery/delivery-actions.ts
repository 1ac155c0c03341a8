/** Handing work on, from the menus and the keyboard. */
import { api } from "../api/client.ts";
import { workspace } from "../api/workspace.svelte.ts";
import { choosePath } from "../host/choose-paths.ts";
import { asFileName } from "../host/paths.ts";
import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../ui/format.ts";
import { toast } from "../ui/toasts.svelte.ts";
import ExportDialog, { type ExportRequest } from "./ExportDialog.svelte";
import ExportProgress from "./ExportProgress.svelte";
import ExportResult from "./ExportResult.svelte";
import ImportDialog from "./ImportDialog.svelte";

const filter = { name: "CSV tables", extensions: ["csv", "tsv", "txt"] };

/** The export goes on if its progress is hidden, and its result is shown all the same. */
export async function exportRecordings(ids: number[]): Promise<void> {
  let request: ExportRequest | undefined;
  await openDialog(ExportDialog, { ids, onexport: (chosen: ExportRequest) => (request = chosen) });
  if (!request) return;
  const outcome = api.exportRecordings(request);
  const hidden = openDialog(ExportProgress, { outcome });
  const report = await outcome;
  await hidden;
  await openDialog(ExportResult, { report });
}

export async function importCatalogue(): Promise<void> {
  const path = await choosePath({
    kind: "file",
    title: "Import catalogue fields",
    submit: "Preview",
    filter,
  });
  if (path) await openDialog(ImportDialog, { path });
}

/** With no ids, of the whole library. */
export async function exportStatus(ids?: number[]): Promise<void> {
  const fileName = `${asFileName(workspace.state?.library.name ?? "Library")} status.csv`;
  const path = await choosePath({
    kind: "save",
    title: "Export the status",
    submit: "Export",
    filter,
    fileName,
  });
  if (!path) return;
  const { recordings } = await api.exportStatus({ path, ids, overwrite: true });
  toast(`Exported the status of ${counted(recordings, "recording")} to ${path}`);
}
