/** FLAC's metadata blocks (RFC 9639, section 8.1), and the tags that taggers put around a stream. */
import type { Chunk } from "../chunks/dialect.ts";
import type { InputFile } from "../input-file.ts";
import { checkCount, MAX_CHUNKS } from "../limits.ts";

const NAMES = ["STREAMINFO", "PADDING", "APPLICATION", "SEEKTABLE", "VORBIS_COMMENT", "CUESHEET", "PICTURE"];
const FORBIDDEN_TYPE = 127;
const MOST_TRAILING_TAGS = 4;
export const BLOCK_HEADER_BYTES = 4;
export const MOST_BLOCK_BYTES = 2 ** 24 - 1;

/** The audio begins where the last block ends. */
export async function readBlocks(file: InputFile, start: number): Promise<Chunk[]> {
  const blocks: Chunk[] = [];
  for (let at = start + "fLaC".length, last = false; !last;) {
    const header = await file.peek(at, BLOCK_HEADER_BYTES);
    const offset = at + BLOCK_HEADER_BYTES;
    const size = offset > file.size ? 0 : header.readUIntBE(1, 3);
    const type = header[0] & 127;
    if (offset + size > file.size || type === FORBIDDEN_TYPE) {
      throw file.error("malformed", "the file is damaged or cut short within its FLAC metadata.");
    }
    checkCount(
      file.path,
      "metadata blocks",
      blocks.push({ id: NAMES[type] ?? `BLOCK_${type}`, offset, size }),
      MAX_CHUNKS,
    );
    last = header[0] > 127;
    at = offset + size;
  }
  return blocks;
}

export function blockHeader({ id, size }: Omit<Chunk, "offset">, last: boolean): Buffer {
  const header = Buffer.alloc(BLOCK_HEADER_BYTES);
  header[0] = (NAMES.includes(id) ? NAMES.indexOf(id) : Number(id.slice("BLOCK_".length))) | (last ? 128 : 0);
  header.writeUIntBE(size, 1, 3);
  return header;
}

/** The ID3v1 and APE tags at the end of a file, and where they begin. */
export async function trailingTags(
  file: InputFile,
  earliest: number,
): Promise<{ start: number; names: string[] }> {
  const names: string[] = [];
  let start = file.size;
  while (names.length < MOST_TRAILING_TAGS) {
    const from = Math.max(earliest, start - 128);
    const tail = await file.peek(from, start - from);
    const footer = tail.subarray(-32);
    const isApe = footer.length === 32 && footer.toString("latin1", 0, 8) === "APETAGEX";
    // An APE tag's size counts its footer, and a flag says whether it has a header too.
    const apeBytes = isApe ? footer.readUInt32LE(12) + (footer[23] & 0x80 ? 32 : 0) : 0;
    const length = apeBytes || (tail.length === 128 && tail.toString("latin1", 0, 3) === "TAG" ? 128 : 0);
    if (length === 0 || start - length < earliest) break;
    names.push(isApe ? "an APE tag" : "an ID3v1 tag");
    start -= length;
  }
  return { start, names };
}
