/** What can be done with a version, from wherever it is listed. */
import type { Restoration } from "../../../shared/contract/api/restorations.ts";
import { api } from "../../api/client.ts";
import { confirm } from "../../ui/dialogs/confirm.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../../ui/format.ts";
import ReportDialog from "../../ui/dialogs/ReportDialog.svelte";
import { toast } from "../../ui/toasts.svelte.ts";
import CarryEditsDialog from "./CarryEditsDialog.svelte";

/** A second click while the first is still being looked into would open its question twice. */
let isAsking = false;

async function oneAtATime(work: () => Promise<void>): Promise<void> {
  if (isAsking) return;
  isAsking = true;
  await work().finally(() => (isAsking = false));
}

/** Asks first if the version lacks work that people did on the one in use. */
export function useVersion({ id, version }: Restoration): Promise<void> {
  async function choose(carryEdits: boolean): Promise<void> {
    await api.makeCurrent({ id, carryEdits });
    toast(`Version ${version} is now in use.`);
  }
  return oneAtATime(async () => {
    const missing = await api.getMissingEdits({ id });
    if (Object.values(missing).every((count) => count === 0)) return choose(false);
    await openDialog(CarryEditsDialog, { version, missing, onchoose: choose });
  });
}

export function deleteVersion({ id, version }: Restoration): Promise<void> {
  return oneAtATime(async () => {
    const message =
      "Its alarms, repairs and undo history go for good, with any edits that only it holds. The history keeps its entries.";
    if (!(await confirm({ title: `Delete version ${version}?`, message, submit: "Delete" }))) return;
    await api.deleteRestoration({ id });
    toast(`Deleted version ${version}.`);
  });
}

export async function rebuildRepairs(recordingId: number): Promise<void> {
  const { rebuilt, lost } = await api.rebuildRepairs({ id: recordingId });
  if (rebuilt.length + lost.length === 0) return toast("The stored repairs are intact.");
  const lines = (damage: typeof lost): string[] => damage.map(({ message }) => message);
  await openDialog(ReportDialog, {
    title: `Rebuilt ${rebuilt.length} of ${counted(rebuilt.length + lost.length, "damaged place")}`,
    sections: [
      { heading: "Still damaged", tone: "danger", lines: lines(lost) },
      { heading: "Rebuilt, to the very samples that were there", tone: "good", lines: lines(rebuilt) },
    ],
  });
}
