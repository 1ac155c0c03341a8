import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import type { TemplateSet } from "../../shared/contract/template-set.ts";
import { formatTemplateSet } from "../../shared/formats/template-set-file.ts";
import { fileError } from "./system-errors.ts";

export function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Of the file that the set exports as, however the one that it came from was laid out. */
export const checksumOfSet = (set: TemplateSet): string => sha256(formatTemplateSet(set));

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
