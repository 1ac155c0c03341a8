/** Opens any audio file that Runout reads. */
import type { AudioInfo } from "../../shared/contract/audio.ts";
import { readAiff } from "./aiff/read-aiff.ts";
import { InputFile } from "./input-file.ts";
import type { AudioReader, ParsedAudio } from "./reader.ts";
import { recognise } from "./recognise.ts";
import { readWav } from "./wav/read-wav.ts";

export async function openAudio(path: string): Promise<AudioReader> {
  const file = await InputFile.open(path);
  try {
    return readerOf(await parse(file));
  } catch (error) {
    await file.close();
    throw error;
  }
}

export async function withAudioFile<T>(path: string, work: (reader: AudioReader) => Promise<T>): Promise<T> {
  const reader = await openAudio(path);
  try {
    return await work(reader);
  } finally {
    await reader.close();
  }
}

/** For short clips: memory grows with the length of the audio. */
export function readWholeAudio(path: string): Promise<{ info: AudioInfo; channels: Float64Array[] }> {
  return withAudioFile(path, async ({ info, read }) => ({ info, channels: await read(0, info.frames) }));
}

async function parse(file: InputFile): Promise<ParsedAudio> {
  const { container, start } = await recognise(file);
  if (container === "aiff" || container === "aifc") return readAiff(file, container);
  if (container === "flac") return (await import("./flac/read-flac.ts")).readFlac(file, start);
  return readWav(file, container);
}

function readerOf({ info, stored, decode }: ParsedAudio): AudioReader {
  const { file, chunks } = stored;
  info.metadata.chunks = chunks.map(({ id, size }) => ({ id, size }));
  return {
    path: file.path,
    info,
    stored,
    async read(start, frames) {
      const length = Math.max(0, Math.min(frames, info.frames - start));
      if (!Number.isInteger(start) || start < 0 || !Number.isInteger(length)) {
        throw new RangeError(`${file.path}: cannot read ${frames} frames from frame ${start}.`);
      }
      const channels = Array.from({ length: info.channels }, () => new Float64Array(length));
      try {
        if (length > 0) await decode(start, channels);
      } finally {
        // A change to the file is the better explanation of any failure to decode it.
        await file.checkUnchanged();
      }
      return channels;
    },
    close: () => file.close(),
  };
}
