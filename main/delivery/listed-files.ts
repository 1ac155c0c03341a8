import { stat } from "node:fs/promises";
import { join } from "node:path";
import type { ListedFile } from "../../shared/formats/bagit.ts";
import { writeFileAtomically } from "../files/atomic-file.ts";
import { checksumOf } from "../files/checksum.ts";
import { onFile } from "../files/system-errors.ts";

/** Reads a file back from the disk for its size and checksum. */
export async function listFile(folder: string, name: string): Promise<ListedFile> {
  const path = join(folder, name);
  return {
    path: name,
    bytes: (await onFile(path, stat(path))).size,
    sha512: await checksumOf(path, "sha512"),
  };
}

export async function writeListed(
  folder: string,
  name: string,
  text: string | Generator<string>,
): Promise<ListedFile> {
  await writeFileAtomically(join(folder, name), text);
  return listFile(folder, name);
}
