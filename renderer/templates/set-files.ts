/** Template sets as the JSON files that the command line reads and writes. */
import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
import { api } from "../api/client.ts";
import { choosePath } from "../host/choose-paths.ts";
import { asFileName } from "../host/paths.ts";
import { toast } from "../ui/toasts.svelte.ts";

const filter = { name: "Template sets", extensions: ["json"] };

export async function importSet(): Promise<void> {
  const path = await choosePath({ kind: "file", title: "Import a template set", submit: "Import", filter });
  if (path) toast(`Imported “${(await api.importTemplateSet({ file: { path } })).name}”.`);
}

export async function exportSet({ id, name }: TemplateSetEntry, version?: number): Promise<void> {
  const fileName = `${asFileName(name)}.json`;
  const path = await choosePath({
    kind: "save",
    title: "Export the template set",
    submit: "Export",
    filter,
    fileName,
  });
  if (!path) return;
  await api.exportTemplateSet({ id, version, path, overwrite: true });
  toast(`Exported to ${path}`);
}
