/** Template sets as the JSON files that the command line reads and writes. */
import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
import { api } from "../api/client.ts";
import { choosePath } from "../host/choose-paths.ts";
import { asFileName } from "../host/paths.ts";
import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
import ReportDialog from "../ui/dialogs/ReportDialog.svelte";
import { toast } from "../ui/toasts.svelte.ts";
import UnsavedExportDialog from "./UnsavedExportDialog.svelte";

const filter = { name: "Template sets", extensions: ["json"] };

/** In passing, unless there are warnings to read. */
export function announce(title: string, warnings: string[]): void {
  if (warnings.length === 0) toast(`${title}.`);
  else
    void openDialog(ReportDialog, {
      title,
      sections: [{ heading: "Warnings", tone: "warning", lines: warnings }],
    });
}

export async function importSet(): Promise<void> {
  const path = await choosePath({ kind: "file", title: "Import a template set", submit: "Import", filter });
  if (!path) return;
  const { name, warnings } = await api.importTemplateSet({ file: { path } });
  announce(`Imported “${name}”`, warnings);
}

/** Undefined if the person cancels. */
async function wantsEdits(id: number): Promise<boolean | undefined> {
  // The page's own list may lag behind an edit made a moment ago.
  const entry = (await api.listTemplateSets()).find((each) => each.id === id);
  if (!entry?.unsaved) return false;
  let answer: boolean | undefined;
  await openDialog(UnsavedExportDialog, { entry, onchoose: (withEdits: boolean) => (answer = withEdits) });
  return answer;
}

export async function exportSet({ id, name }: TemplateSetEntry, version?: number): Promise<void> {
  const withEdits = version === undefined && (await wantsEdits(id));
  if (withEdits === undefined) return;
  const fileName = `${asFileName(name)}.json`;
  const path = await choosePath({
    kind: "save",
    title: "Export the template set",
    submit: "Export",
    filter,
    fileName,
  });
  if (!path) return;
  if (withEdits) await api.saveDraft({ id, note: "Saved to be exported." });
  const exported = await api.exportTemplateSet({ id, version, path, overwrite: true });
  toast(`Exported version ${exported.version} to ${path}`);
}
