/** Many recordings with one file open at a time, since each open FLAC file keeps up to 16 MB of samples. */
import { basename } from "node:path";
import type { AudioInfo, AudioSource } from "../../shared/contract/audio.ts";
import { openAudio } from "./open-audio.ts";
import type { AudioReader } from "./reader.ts";

interface Opened {
  name: string;
  audio: AudioSource & { info: AudioInfo };
}

/** Every file is checked before `work` begins. It should read them one after another. */
export async function withAudioFiles<File extends { path: string }, T>(
  files: File[],
  work: (recordings: (File & Opened)[]) => Promise<T>,
): Promise<T> {
  let open: AudioReader | undefined;
  let turn: Promise<unknown> = Promise.resolve();
  async function switchTo(path: string): Promise<AudioReader> {
    if (open?.path === path) return open;
    const earlier = open;
    open = await openAudio(path);
    await earlier?.close();
    return open;
  }
  const readerOf =
    (path: string): AudioSource["read"] =>
    (start, frames) => {
      const reading = turn.then(async () => (await switchTo(path)).read(start, frames));
      turn = reading.catch(() => undefined);
      return reading;
    };
  try {
    const recordings = [];
    for (const file of files) {
      const { info } = await switchTo(file.path);
      recordings.push({ ...file, name: basename(file.path), audio: { info, read: readerOf(file.path) } });
    }
    return await work(recordings);
  } finally {
    await turn;
    await open?.close();
  }
}
