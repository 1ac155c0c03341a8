/** What can be done to the library as a whole, from any screen. */
import type { AddReport } from "../../../shared/contract/api/recordings.ts";
import type { WorkspaceState } from "../../../shared/contract/api/workspace.ts";
import { MENU_GROUPS } from "../../../shared/contract/desktop.ts";
import { api } from "../../api/client.ts";
import { workspace } from "../../api/workspace.svelte.ts";
import { exportStatus, importCatalogue } from "../../delivery/delivery-actions.ts";
import { defineActions } from "../../frame/actions.svelte.ts";
import { navigate, route, startAfresh } from "../../frame/router.svelte.ts";
import { choosePath, choosePaths } from "../../host/choose-paths.ts";
import NewLibraryDialog from "../../settings/NewLibraryDialog.svelte";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../../ui/format.ts";
import NameDialog from "../../ui/dialogs/NameDialog.svelte";
import ReportDialog from "../../ui/dialogs/ReportDialog.svelte";
import { toast } from "../../ui/toasts.svelte.ts";
import { AUDIO_FILES, finishRelinking, relink, verify } from "../masters/masters.ts";
import { queryOf } from "../recording-query.ts";
import { recordingSelection } from "../recording-selection.ts";

export const libraryActions = defineActions(MENU_GROUPS.file, {
  addFiles: { label: "Add recordings…", keys: ["$mod+o"] },
  addFolder: { label: "Add a folder of recordings…", keys: ["$mod+Shift+o"] },
  demo: { label: "Try the demo" },
  importCatalogue: { label: "Import catalogue fields from CSV…" },
  exportAllStatus: { label: "Export the library's status as CSV…" },
  verifyAll: { label: "Verify every master" },
  relinkAll: { label: "Find lost masters…" },
  newLibrary: { label: "New library…" },
  openLibrary: { label: "Open a library…" },
  backUp: { label: "Back up the library" },
  person: { label: "Change your name…" },
});

async function reportAdded({ added, duplicates, failures, leftOut, ambiguous }: AddReport): Promise<void> {
  const title = added.length > 0 ? `Added ${counted(added.length, "recording")}` : "Nothing was added";
  const undecided = new Set(ambiguous.map(({ id }) => id));
  const copies = duplicates.filter(({ id, relinked }) => !relinked && !undecided.has(id));
  const messages = (ofMasters: boolean): string[] =>
    failures.filter(({ id }) => (id !== undefined) === ofMasters).map(({ message }) => message);
  const sections = [
    { heading: "Masters that have changed", tone: "danger", lines: messages(true) },
    { heading: "Could not be added", tone: "danger", lines: messages(false) },
    { heading: "Left out", tone: "warning", lines: leftOut.map(({ path, reason }) => `${path}: ${reason}`) },
    {
      heading: "Added with a warning",
      tone: "warning",
      lines: added.flatMap(({ path, warnings }) => warnings.map((warning) => `${path}: ${warning}`)),
    },
    {
      heading: "Already in the library",
      tone: "neutral",
      lines: copies.map(({ path, originalPath }) =>
        path === originalPath ? path : `${path} is a copy of ${originalPath}`,
      ),
    },
    {
      heading: "Lost masters found again",
      tone: "good",
      lines: duplicates.filter(({ relinked }) => relinked).map(({ path }) => path),
    },
  ] as const;
  if (sections.some(({ lines }) => lines.length > 0))
    await openDialog(ReportDialog, { title, sections: [...sections] });
  else if (added.length > 0) toast(`${title}.`);
  if (ambiguous.length > 0) await finishRelinking({ relinked: [], ambiguous, notFound: [] });
}

/** They join the collection or the source that is being shown. */
export async function addPaths(paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const inTable = (): boolean => route.screen === "recordings" || route.screen === "";
  const { collectionId, sourceId } = queryOf(inTable() ? route.params : {});
  const folder = workspace.state?.library.folder;
  const report = await api.addRecordings({ paths, collectionId, sourceId });
  const [first] = report.added;
  // Adding can take long, and the person may be at work in the editor, or in another library, by now.
  const isSameLibrary = workspace.state?.library.folder === folder;
  if (first && isSameLibrary && inTable())
    navigate("recordings", { collectionId, sourceId, select: first.id });
  await reportAdded(isSameLibrary ? report : { ...report, ambiguous: [] });
}

export function enterLibrary(state: WorkspaceState): void {
  recordingSelection().set([]);
  startAfresh();
  workspace.state = state;
}

export async function openLibrary(folder: string | undefined): Promise<void> {
  if (folder !== undefined) enterLibrary(await api.openLibrary({ folder }));
}

const backingUpTo = new Set<string | undefined>();

/** A large library takes a while, and a second click must not write a second copy. */
export async function backUp(folder?: string): Promise<void> {
  if (backingUpTo.has(folder)) return toast("The backup is under way.");
  backingUpTo.add(folder);
  const { path } = await api.backUpLibrary({ folder }).finally(() => backingUpTo.delete(folder));
  toast(`Backed up to ${path}`);
}

export const libraryHandlers: Record<keyof typeof libraryActions, () => Promise<void>> = {
  addFiles: async () =>
    addPaths(
      await choosePaths({ kind: "files", title: "Add recordings", submit: "Add", filter: AUDIO_FILES }),
    ),
  addFolder: async () =>
    addPaths(await choosePaths({ kind: "folder", title: "Add a folder of recordings", submit: "Add" })),
  demo: async () => navigate("recordings", { select: (await api.addDemo()).id }),
  importCatalogue,
  exportAllStatus: () => exportStatus(),
  verifyAll: () => verify(),
  relinkAll: () => relink("folder"),
  newLibrary: () => openDialog(NewLibraryDialog, { oncreate: enterLibrary }),
  openLibrary: async () =>
    openLibrary(await choosePath({ kind: "folder", title: "Open a library", submit: "Open" })),
  backUp: () => backUp(),
  person: () =>
    openDialog(NameDialog, {
      title: "Your name",
      submit: "Save",
      name: workspace.person,
      hint: "The history and your reviews are recorded under this name.",
      onsubmit: async (name: string) => (workspace.state = await api.setPerson({ name })),
    }),
};
