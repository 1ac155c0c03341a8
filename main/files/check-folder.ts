import { stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { RunoutError } from "../../shared/errors.ts";

/** Throws unless `path` is a folder or could be made one, which a file at it or above it prevents. */
export async function checkFolder(path: string): Promise<void> {
  const place = resolve(path);
  const status = await stat(place).catch(() => undefined);
  if (!status && dirname(place) !== place) return checkFolder(dirname(place));
  if (status?.isDirectory() === false)
    throw new RunoutError("conflict", `${place}: this is a file, not a folder. Choose a folder.`);
}
