/** Decodes text as editors and spreadsheets save it. Every text format is read through here. */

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

/** `legacyEncoding` names the code page of a file that is not Unicode. */
export function decodeText(bytes: Uint8Array, legacyEncoding?: string): DecodedText {
  let text: string;
  let guessed = false;
  try {
    text = new TextDecoder(utf16Encoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Unless streaming, some versions of Node decode Windows-1252 as Latin-1, losing its quotes and dashes.
    text = new TextDecoder(legacyEncoding ?? "windows-1252").decode(bytes, { stream: true });
    guessed = legacyEncoding === undefined;
  }
  return { text: text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n"), guessed };
}
