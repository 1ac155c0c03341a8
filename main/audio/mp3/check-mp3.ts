/** Reads back an MP3 that Runout wrote. Its samples cannot be compared, but its frames and their checksum can. */
import { open } from "node:fs/promises";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { onFile } from "../../files/system-errors.ts";
import { sizeOf } from "../metadata/id3.ts";
import { FrameCounter } from "./frames.ts";
import { parseInfoFrame } from "./info-frame.ts";

const ID3_HEADER_BYTES = 10;
const PIECE_BYTES = 2 ** 18;

/** Whether the file is whole frames that play for exactly this long, at this rate and on these channels. */
export async function holdsWholeMp3(
  path: string,
  expected: Omit<AudioSource["info"], "sampleFormat">,
): Promise<boolean> {
  const file = await onFile(path, open(path));
  try {
    const buffer = Buffer.alloc(PIECE_BYTES);
    const read = async (position: number) =>
      buffer.subarray(0, (await onFile(path, file.read(buffer, 0, PIECE_BYTES, position))).bytesRead);
    const tagBytes = ID3_HEADER_BYTES + sizeOf((await read(0)).subarray(6, ID3_HEADER_BYTES), 7);
    const declared = parseInfoFrame(await read(tagBytes));
    if (!declared) return false;
    const audio = new FrameCounter();
    for (let piece; (piece = await read(tagBytes + declared.frame.bytes + audio.bytes)).length > 0;) {
      audio.add(piece);
    }
    return (
      audio.whole &&
      audio.frames === declared.frames &&
      audio.crc === declared.crc &&
      declared.samples === expected.frames &&
      declared.frame.sampleRate === expected.sampleRate &&
      declared.frame.channels === expected.channels
    );
  } finally {
    await file.close();
  }
}
