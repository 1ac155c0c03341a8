/** Asks for files or a folder: with the system's dialog in Electron, with the page's own in a browser. */
import type { PathRequest } from "../../shared/contract/desktop.ts";
import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
import { desktop } from "./desktop.ts";
import PathPicker from "./PathPicker.svelte";

/** Empty if the person cancels. For "save", they have already agreed to replace a file that exists. */
export async function choosePaths(request: PathRequest): Promise<string[]> {
  if (desktop) return desktop.choosePaths(request);
  let chosen: string[] = [];
  await openDialog(PathPicker, { request, onchoose: (paths: string[]) => (chosen = paths) });
  return chosen;
}

export async function choosePath(request: PathRequest): Promise<string | undefined> {
  return (await choosePaths(request))[0];
}
