/** Keeps masters open for a moment after use, since playback and editing read one many times a second. */
import { clock } from "../../../shared/words.ts";
import { openAudio } from "../../audio/open-audio.ts";
import type { AudioReader } from "../../audio/reader.ts";

/** Short, as Windows cannot move a file while it is open. */
const LINGER_MS = 5000;

interface Opened {
  reader: Promise<AudioReader>;
  users: number;
  timer?: NodeJS.Timeout;
}

/** Runout 1.0.0 read only the first section of a WAV that has several, and a recording keeps its length. */
function asAdded(reader: AudioReader, frames: number): AudioReader {
  const { info } = reader;
  if (info.frames <= frames) return reader;
  const [known, whole] = [frames, info.frames].map((count) => clock(count / info.sampleRate, 1));
  const warning = `The library has only the first ${known} of this master's ${whole}. Remove the recording and add it again to have it all.`;
  return {
    ...reader,
    info: { ...info, frames, warnings: [warning] },
    read: (start, count) => reader.read(start, Math.min(count, frames - start)),
  };
}

export class OpenMasters {
  readonly #opened = new Map<string, Opened>();

  /** A file with another `stamp` is opened afresh. */
  async use<T>(
    file: { path: string; stamp: string; frames: number },
    work: (reader: AudioReader) => Promise<T>,
  ): Promise<T> {
    const key = `${file.stamp} ${file.path}`;
    const opened = this.#opened.get(key) ?? { reader: openAudio(file.path), users: 0 };
    this.#opened.set(key, opened);
    clearTimeout(opened.timer);
    opened.users++;
    let linger = 0;
    try {
      const result = await work(asAdded(await opened.reader, file.frames));
      linger = LINGER_MS;
      return result;
    } finally {
      if (--opened.users === 0) opened.timer = setTimeout(() => void this.#release(key), linger).unref();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#opened.keys()].map((key) => this.#release(key)));
  }

  async #release(key: string): Promise<void> {
    const opened = this.#opened.get(key);
    this.#opened.delete(key);
    clearTimeout(opened?.timer);
    // A failure to open has already reached the file's users.
    await opened?.reader.then((reader) => reader.close()).catch(() => undefined);
  }
}
