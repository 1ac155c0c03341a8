/** The page's request for a path, as the system's dialogs want it. */
import type { OpenDialogOptions, SaveDialogOptions } from "electron";
import { basename, join } from "node:path";
import type { PathRequest } from "../../shared/contract/desktop.ts";

function commonOptions({
  title,
  submit,
  filter,
}: PathRequest): Pick<OpenDialogOptions, "title" | "buttonLabel" | "filters"> {
  // GTK matches extensions by case, and recorders write them in capitals.
  const extensions = filter?.extensions.flatMap((extension) => [extension, extension.toUpperCase()]) ?? [];
  const filters = filter
    ? [
        { name: filter.name, extensions },
        { name: "All files", extensions: ["*"] },
      ]
    : [];
  return { title, buttonLabel: submit, filters };
}

export function openOptionsOf(request: PathRequest, platform: NodeJS.Platform): OpenDialogOptions {
  const properties: OpenDialogOptions["properties"] =
    request.kind === "folder" ? ["openDirectory", "createDirectory"] : ["openFile"];
  if (request.kind === "files") properties.push("multiSelections");
  // Elsewhere, a dialog asked for both offers only folders.
  if (request.kind === "files" && platform === "darwin") properties.push("openDirectory");
  return { ...commonOptions(request), ...(request.folder && { defaultPath: request.folder }), properties };
}

export function saveOptionsOf(request: PathRequest): SaveDialogOptions {
  const defaultPath = join(request.folder ?? "", basename(request.fileName ?? ""));
  return {
    ...commonOptions(request),
    defaultPath,
    properties: ["createDirectory", "showOverwriteConfirmation"],
  };
}
