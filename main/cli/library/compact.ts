/** `library compact` and `library delete-versions`. */
import { RunoutError } from "../../../shared/errors.ts";
import { counted } from "../../../shared/words.ts";
import { compactLibrary } from "../../library/upkeep/compact.ts";
import { deleteVersions } from "../../library/upkeep/delete-versions.ts";
import { reportFailure } from "../terminal.ts";
import { chosenIds, type LibraryCall, requireLibrary, show, withLibrary } from "./call.ts";

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

export async function compact(call: LibraryCall): Promise<void> {
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const outcome = await compactLibrary(library);
    for (const { message } of outcome.refused) reportFailure(message);
    const { pages, bytesBefore, bytesAfter } = outcome;
    const sizes = `The library took ${megabytes(bytesBefore)}, and now takes ${megabytes(bytesAfter)}.`;
    show(call, outcome, [`Recoded ${counted(pages, "page")}. ${sizes}`]);
  });
}

function parseNumbers(text: string): number[] {
  if (/^[1-9]\d{0,8}(,[1-9]\d{0,8})*$/.test(text)) return [...new Set(text.split(",").map(Number))];
  throw new RunoutError("usage", `--numbers takes the numbers of versions, as in 1,3, not "${text}".`);
}

export async function deleteOldVersions(
  call: LibraryCall & { numbers?: string; preview?: boolean },
): Promise<void> {
  const numbers = call.numbers === undefined ? undefined : parseNumbers(call.numbers);
  await requireLibrary(call);
  return withLibrary(call, async (library) => {
    const outcome = await deleteVersions(library, {
      ids: chosenIds(library, call),
      numbers,
      preview: call.preview,
    });
    if (numbers) for (const { message } of outcome.kept) reportFailure(message);
    show(call, outcome, [
      ...outcome.deleted.map(({ recordingId, version }) => `${recordingId}\tversion ${version}`),
      `${call.preview ? "Would delete" : "Deleted"} ${counted(outcome.deleted.length, "version")}.`,
    ]);
  });
}
