/** The tag files of a BagIt 1.0 bag (RFC 8493). */

export interface ListedFile {
  /** With "/", and free of `%` and line breaks, which a manifest would have to encode. */
  path: string;
  bytes: number;
  sha512: string;
}

export const BAG_DECLARATION = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";

/** Two spaces part the columns, so that `sha512sum -c` reads it too. */
export function formatManifest(files: ListedFile[]): string {
  return files.map(({ sha512, path }) => `${sha512}  ${path}\n`).join("");
}

/** Empty values are left out. */
export function formatBagInfo(fields: [label: string, value: string][], payload: ListedFile[]): string {
  const octets = payload.reduce((sum, { bytes }) => sum + bytes, 0);
  return [...fields, ["Payload-Oxum", `${octets}.${payload.length}`]]
    .map(([label, value]) => [label, value.replace(/[\s\p{Cc}]+/gu, " ").trim()])
    .filter(([, value]) => value !== "")
    .map(([label, value]) => `${label}: ${value}\n`)
    .join("");
}
