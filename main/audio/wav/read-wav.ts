/** WAV and BWF, and their relatives RF64, BW64, RIFX and Wave64. */
import type { Container } from "../../../shared/contract/audio.ts";
import { IFF, RIFF, UNKNOWN_SIZE, WAVE64 } from "../chunks/dialect.ts";
import { pcmAudio, requireChunk } from "../chunks/pcm-audio.ts";
import { type Form, walkChunks } from "../chunks/walk-chunks.ts";
import type { Extent, InputFile } from "../input-file.ts";
import type { PcmLayout } from "../pcm.ts";
import type { ParsedAudio } from "../reader.ts";
import { findSections, readFormat } from "./sections.ts";
import { readWavMetadata } from "./wav-metadata.ts";

export async function readWav(file: InputFile, container: Container): Promise<ParsedAudio> {
  const form = await readForm(file, container);
  const list = await walkChunks(file, form);
  const { bigEndian } = form.dialect;
  const format = requireChunk(file, list.chunks, "fmt ", "format");
  const { pcm, extensible, channelMask } = await readFormat(file, format, bigEndian);
  const first = requireChunk(file, list.chunks, "data", "audio");
  const sections = await findSections(file, list, bigEndian);
  if (pcm.sampleFormat.bits === 32 && pcm.sampleFormat.validBits === 24) {
    pcm.topByte = await findTopByte(file, sections[0] ?? first);
    const end = pcm.topByte ? "low" : "high";
    if (!extensible)
      list.warnings.push(
        `The header does not say where 24 bits lie in each 32. They were found at the ${end} end.`,
      );
    else if (pcm.topByte)
      list.warnings.push(
        "The header puts 24 bits at the high end of each 32, but they were found at the low end.",
      );
  }
  const metadata = await readWavMetadata(file, list.chunks, form.dialect);
  return pcmAudio(file, list, { container, pcm, sections, metadata, channelMask });
}

async function readForm(file: InputFile, container: Container): Promise<Form> {
  const head = await file.peek(0, 1024);
  if (container === "wave64") {
    return {
      dialect: WAVE64,
      firstChunk: 40,
      declaredEnd: Number(head.readBigUInt64LE(16)),
      audioId: "data",
    };
  }
  const dialect = container === "rifx" ? IFF : RIFF;
  const size = dialect.bigEndian ? head.readUInt32BE(4) : head.readUInt32LE(4);
  const form: Form = { dialect, firstChunk: 12, declaredEnd: size + 8, audioId: "data" };
  if (head.length < 48 || head.toString("latin1", 12, 16) !== "ds64") return form;

  const long = (at: number) => Number(head.readBigUInt64LE(at));
  const longSizes = new Map([["data", long(28)]]);
  const tableEnd = Math.min(head.length, 20 + head.readUInt32LE(16), 48 + 12 * head.readUInt32LE(44));
  for (let at = 48; at + 12 <= tableEnd; at += 12)
    longSizes.set(head.toString("latin1", at, at + 4), long(at + 4));
  const declaredEnd = size === UNKNOWN_SIZE || long(20) + 8 === file.size ? long(20) + 8 : size + 8;
  return { ...form, declaredEnd, longSizes };
}

/** Samples at the high end have an empty low byte. At the low end, the top byte is empty or repeats the sign. */
async function findTopByte(file: InputFile, { offset, size }: Extent): Promise<PcmLayout["topByte"]> {
  let [lowByteUsed, zero, sign] = [false, true, true];
  for await (const bytes of file.pieces({ offset, size: size - (size % 4) })) {
    for (const word of new Int32Array(bytes.buffer)) {
      lowByteUsed ||= (word & 0xff) !== 0;
      zero &&= word >>> 24 === 0;
      sign &&= (word << 8) >> 8 === word;
    }
    if (!zero && !sign) return undefined;
  }
  return !lowByteUsed ? undefined : sign ? "sign" : "zero";
}
