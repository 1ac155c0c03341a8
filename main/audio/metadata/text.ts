import { isUtf8 } from "node:buffer";
import { decodeCodePage } from "../../../shared/formats/text.ts";

/** Text up to the first NUL. Files do not name their encoding: what is not UTF-8 is taken as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  return isUtf8(text) ? text.toString().replace(/^\ufeff/, "") : decodeCodePage(text);
}

/** Tag names come from files, so they must not meet `Object.prototype`. */
export type Tags = Map<string, string>;

/** A tag that occurs several times, as artists do, becomes one list. */
export function addTag(tags: Tags, name: string, value: string): void {
  if (name === "" || value === "") return;
  const earlier = tags.get(name);
  tags.set(name, earlier === undefined || earlier === value ? value : `${earlier}; ${value}`);
}

export function inverted(names: Map<string, string>): Map<string, string> {
  return new Map([...names].reverse().map(([key, value]) => [value, key]));
}
