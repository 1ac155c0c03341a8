import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import type { TemplateSet } from "../../shared/contract/template-set.ts";
import { fileError } from "./system-errors.ts";

/** Names a set's content, however its file was laid out. */
export function checksumOfSet(set: TemplateSet): string {
  return createHash("sha256").update(JSON.stringify(set)).digest("hex");
}

/** In lower-case hexadecimal, as sha256sum prints it. */
export async function checksumOf(path: string, algorithm: "sha256" | "sha512" = "sha256"): Promise<string> {
  const hash = createHash(algorithm);
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  } catch (error) {
    throw fileError(path, error);
  }
  return hash.digest("hex");
}
