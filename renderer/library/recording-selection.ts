import { workspace } from "../api/workspace.svelte.ts";
import { Selection } from "../ui/tables/selection.svelte.ts";

let kept: { folder: string | undefined; selection: Selection<number> } | undefined;

/** Outlives the screen, so that a person comes back from the editor to the same row. */
export function recordingSelection(): Selection<number> {
  const folder = workspace.state?.library.folder;
  if (!kept || kept.folder !== folder) kept = { folder, selection: new Selection() };
  return kept.selection;
}
