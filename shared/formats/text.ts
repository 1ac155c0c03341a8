/** Decodes text as editors and spreadsheets save it. Every text format is read through here. */
import { RunoutError } from "../errors.ts";

export interface DecodedText {
  /** Without a byte-order mark, and with "\n" ending every line. */
  text: string;
  /** True when the bytes were no kind of Unicode, so that Windows-1252 was assumed. */
  guessed: boolean;
}

/** Without a mark, UTF-16 shows in the zero bytes of its ASCII characters. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

const count = (text: string, pattern: RegExp): number => text.length - text.replace(pattern, "").length;

/** Unless streaming, some versions of Node decode Windows-1252 as Latin-1, losing its quotes and dashes. */
export function decodeCodePage(bytes: Uint8Array, encoding = "windows-1252"): string {
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

export function checkEncoding(encoding: string | undefined): void {
  try {
    new TextDecoder(encoding);
  } catch {
    throw new RunoutError(
      "usage",
      `there is no encoding "${encoding}". Use a name such as windows-1250 or shift_jis.`,
    );
  }
}

function decodeBytes(bytes: Uint8Array, legacyEncoding: string | undefined): DecodedText {
  const utf16 = utf16Encoding(bytes);
  const text = new TextDecoder(utf16 ?? "utf-8").decode(bytes);
  // A code page rarely forms valid UTF-8 by chance, so where valid letters outnumber the faults, the faults are strays.
  const isUnicode =
    utf16 || !text.includes("\uFFFD") || count(text, /[\u0080-\uFFFC]/g) > count(text, /\uFFFD/g);
  if (isUnicode) return { text, guessed: false };
  return { text: decodeCodePage(bytes, legacyEncoding), guessed: legacyEncoding === undefined };
}

/** `legacyEncoding` names the code page of a file that is not Unicode. */
export function decodeText(bytes: Uint8Array, legacyEncoding?: string): DecodedText {
  const { text, guessed } = decodeBytes(bytes, legacyEncoding);
  return { text: text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n"), guessed };
}

/** What a person should be told of a file that was not plainly Unicode. `name` is the file's. */
export function decodingWarnings(name: string, { text, guessed }: DecodedText): string[] {
  if (guessed) {
    return [
      `${name} is not Unicode, and its code page was taken to be Windows-1252. If its names look wrong, save it as UTF-8.`,
    ];
  }
  return text.includes("\uFFFD") ? [`${name} holds characters that could not be read. Check its names.`] : [];
}
