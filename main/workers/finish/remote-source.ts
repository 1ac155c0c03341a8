/** Lets a worker read audio that only the main thread can open, such as a rendition in a library. */
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { AudioSource } from "../../../shared/contract/audio.ts";

export interface RemoteSource {
  info: AudioSource["info"];
  port: MessagePort;
}

interface Request {
  id: number;
  start: number;
  frames: number;
}

interface Reply {
  id: number;
  channels: Float64Array[];
}

export interface Lending {
  /** It closes the port, which fails the task's next read, and so spares its worker. */
  signal?: AbortSignal;
  onRead?(start: number, frames: number): void;
}

/** A failure to read is thrown as it was, in place of the task's own. */
export async function lendSource<T>(
  source: AudioSource,
  { signal, onRead }: Lending,
  task: (remote: RemoteSource) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const { port1: near, port2: far } = new MessageChannel();
  const { sampleRate, channels, sampleFormat, frames } = source.info;
  const reading = new Set<Promise<void>>();
  const failures: unknown[] = [];
  function fail(error: unknown): void {
    failures.push(error);
    near.close();
  }
  async function serve(request: Request): Promise<void> {
    const samples = await source.read(request.start, request.frames);
    onRead?.(request.start, request.frames);
    const buffers = new Set(samples.map(({ buffer }) => buffer as ArrayBuffer));
    near.postMessage({ id: request.id, channels: samples } satisfies Reply, [...buffers]);
  }
  const stop = (): void => fail(signal?.reason);
  signal?.addEventListener("abort", stop);
  near.on("message", (request: Request) => {
    const served: Promise<void> = serve(request)
      .catch(fail)
      .finally(() => reading.delete(served));
    reading.add(served);
  });
  try {
    return await task({ info: { sampleRate, channels, sampleFormat, frames }, port: far });
  } catch (error) {
    throw failures.length > 0 ? failures[0] : error;
  } finally {
    signal?.removeEventListener("abort", stop);
    near.close();
    // The caller may close the source as soon as this ends.
    await Promise.all(reading);
  }
}

/** In the worker. */
export function openRemote({ info, port }: RemoteSource): AudioSource {
  const waiting = new Map<number, { resolve(channels: Float64Array[]): void; reject(error: Error): void }>();
  const withdrawn = (): Error => new Error("the audio was withdrawn.");
  let isClosed = false;
  let lastId = 0;
  port.on("message", ({ id, channels }: Reply) => {
    waiting.get(id)?.resolve(channels);
    waiting.delete(id);
  });
  port.once("close", () => {
    isClosed = true;
    for (const { reject } of waiting.values()) reject(withdrawn());
  });
  return {
    info,
    read: (start, frames) =>
      new Promise((resolve, reject) => {
        if (isClosed) return reject(withdrawn());
        waiting.set(++lastId, { resolve, reject });
        port.postMessage({ id: lastId, start, frames } satisfies Request);
      }),
  };
}
