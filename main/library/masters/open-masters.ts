/** Keeps masters open for a moment after use, since playback and editing read one many times a second. */
import { openAudio } from "../../audio/open-audio.ts";
import type { AudioReader } from "../../audio/reader.ts";

/** Short, as Windows cannot move a file while it is open. */
const LINGER_MS = 5000;

interface Opened {
  reader: Promise<AudioReader>;
  users: number;
  timer?: NodeJS.Timeout;
}

export class OpenMasters {
  readonly #opened = new Map<string, Opened>();

  /** A file with another `stamp` is opened afresh. */
  async use<T>(file: { path: string; stamp: string }, work: (reader: AudioReader) => Promise<T>): Promise<T> {
    const key = `${file.stamp} ${file.path}`;
    const opened = this.#opened.get(key) ?? { reader: openAudio(file.path), users: 0 };
    this.#opened.set(key, opened);
    clearTimeout(opened.timer);
    opened.users++;
    let linger = 0;
    try {
      const result = await work(await opened.reader);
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
