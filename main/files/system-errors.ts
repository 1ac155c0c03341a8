import { messageOf, RunoutError } from "../../shared/errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder.",
  EACCES: "permission is denied. Check who may read and write it and its folder.",
  EPERM: "the system does not permit this. Check whether it or its folder is locked.",
  EROFS: "the disk is read-only. Choose another folder.",
  ENOSPC: "the disk is full. Free some space, or choose another disk.",
  EDQUOT: "the disk quota is used up. Free some space, or choose another disk.",
  EFBIG: "the file is too large for this disk. Choose another disk.",
  EISDIR: "this is a folder, not a file.",
  ENOTDIR: "part of the path is a file, not a folder.",
  EEXIST: "a file is in the place of a folder that is needed.",
  ENAMETOOLONG: "the name is too long.",
  ELOOP: "its links lead in a circle.",
  EIO: "the disk reported an error. Check the drive and its connection.",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Puts a failure of the system into words that name the file. Runout's own errors pass through. */
export function fileError(path: string, error: unknown): RunoutError {
  if (error instanceof RunoutError) return error;
  const code = errorCode(error) ?? "";
  // Node puts this character for each byte of a name that is not UTF-8, and then cannot find the file.
  const isMisspelled = code === "ENOENT" && path.includes("\uFFFD");
  const cause = isMisspelled
    ? "its name is in an old code page, not UTF-8. Rename it."
    : (CAUSES[code] ?? messageOf(error));
  return new RunoutError("io", `${path}: ${cause}`, { cause: error });
}

/** Awaits work on a file, and names the file if it fails. */
export async function onFile<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw fileError(path, error);
  }
}
