/** Checking masters, and finding them again. With no ids, each acts on the whole library. */
import { api } from "../api/client.ts";
import { choosePaths } from "../host/choose-paths.ts";
import { counted } from "../ui/format.ts";
import { reportBatch } from "./report-batch.ts";

export const AUDIO_FILES = {
  name: "Recordings",
  extensions: ["wav", "wave", "bwf", "rf64", "bw64", "w64", "aif", "aiff", "aifc", "flac"],
};

export async function verify(ids?: number[]): Promise<void> {
  const { jobIds, refused } = await api.verifyRecordings({ ids });
  reportBatch(`Queued ${counted(jobIds.length, "fixity check")}`, refused);
}

export async function relink(kind: "file" | "folder", ids?: number[]): Promise<void> {
  const paths = await choosePaths(
    kind === "file"
      ? { kind, title: "Locate the master", submit: "Relink", filter: AUDIO_FILES }
      : { kind, title: "Search a folder for lost masters", submit: "Search" },
  );
  if (paths.length === 0) return;
  const { relinked, notFound } = await api.relinkMasters({ paths, ids });
  reportBatch(`Relinked ${counted(relinked.length, "master")}`, notFound, "Still lost");
}
