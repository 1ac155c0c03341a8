/** Checking masters, and finding them again. With no ids, each acts on the whole library. */
import type { RelinkReport } from "../../../shared/contract/api/recordings.ts";
import { api } from "../../api/client.ts";
import { choosePaths } from "../../host/choose-paths.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { counted } from "../../ui/format.ts";
import CopiesDialog from "./CopiesDialog.svelte";
import { reportBatch } from "../actions/report-batch.ts";

export const AUDIO_FILES = {
  name: "Recordings",
  extensions: ["wav", "wave", "bwf", "rf64", "bw64", "w64", "aif", "aiff", "aifc", "flac"],
};

export async function verify(ids?: number[]): Promise<void> {
  const { jobIds, refused } = await api.verifyRecordings({ ids });
  reportBatch(`Queued ${counted(jobIds.length, "fixity check")}`, refused);
}

/** Asks about each master that has several copies, and then tells how the whole search ended. */
export async function finishRelinking({ relinked, ambiguous, notFound }: RelinkReport): Promise<void> {
  const found = new Set(relinked.map(({ id }) => id));
  async function onchoose(id: number, path: string): Promise<void> {
    const [refusal] = (await api.relinkMasters({ paths: [path], ids: [id] })).notFound;
    if (refusal) throw new Error(refusal.message);
    found.add(id);
  }
  if (ambiguous.length > 0) await openDialog(CopiesDialog, { masters: ambiguous, onchoose });
  if (ambiguous.length > 0 && found.size + notFound.length === 0) return;
  const undecided = ambiguous
    .filter(({ id }) => !found.has(id))
    .map(({ id, formerPath }) => ({ id, message: `${formerPath}: none of its copies was chosen.` }));
  reportBatch(`Relinked ${counted(found.size, "master")}`, [...notFound, ...undecided], "Still lost");
}

export async function relink(kind: "file" | "folder", ids?: number[]): Promise<void> {
  const paths = await choosePaths(
    kind === "file"
      ? { kind, title: "Locate the master", submit: "Relink", filter: AUDIO_FILES }
      : { kind, title: "Search a folder for lost masters", submit: "Search" },
  );
  if (paths.length === 0) return;
  await finishRelinking(await api.relinkMasters({ paths, ids }));
}
