import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import type { TemplateSet } from "../../shared/contract/template-set.ts";
import { RunoutError } from "../../shared/errors.ts";
import { LARGEST_TEMPLATE_SET_BYTES, parseTemplateSet } from "../../shared/formats/template-set-file.ts";
import { decodeText, decodingWarnings } from "../../shared/formats/text.ts";
import { onFile } from "./system-errors.ts";

/** Reads a whole file, or a pipe, refusing one that is larger than `mostBytes`. */
export async function readBytes(path: string, mostBytes: number): Promise<Buffer> {
  const tooLarge = new RunoutError(
    "limit",
    `${path}: this file is larger than the limit of ${mostBytes / 2 ** 20} MB for its kind.`,
  );
  const status = await onFile(path, stat(path));
  if (status.size > mostBytes) throw tooLarge;
  if (status.isFile()) return onFile(path, readFile(path));
  // A pipe has no size, so the stream stops one byte past the limit.
  const bytes = Buffer.concat(await onFile(path, createReadStream(path, { end: mostBytes }).toArray()));
  if (bytes.length > mostBytes) throw tooLarge;
  return bytes;
}

type Warn = (message: string) => void;

/** `warn` is told of a guessed code page, or of damaged characters. */
export async function readText(path: string, mostBytes: number, warn?: Warn): Promise<string> {
  const decoded = decodeText(await readBytes(path, mostBytes));
  if (warn) for (const message of decodingWarnings(path, decoded)) warn(message);
  return decoded.text;
}

export async function readTemplateSet(path: string, warn?: Warn): Promise<TemplateSet> {
  return parseTemplateSet(path, await readText(path, LARGEST_TEMPLATE_SET_BYTES, warn));
}
