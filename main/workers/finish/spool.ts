/** A scratch file of finished audio that waits for its gain: bare floats, one whole channel after another. */
import type { FileHandle } from "node:fs/promises";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { release } from "../../../shared/engine/basics/samples.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { onFile } from "../../files/system-errors.ts";

export interface Spool {
  path: string;
  /** What messages call it: the folder that a person chose. */
  name: string;
  /** With the master's sample format. */
  info: AudioSource["info"];
}

/** The narrowest that holds the master's samples exactly. */
function arrayTypeOf({
  sampleFormat: { kind, validBits },
}: Spool["info"]): typeof Float32Array | typeof Float64Array {
  return validBits > (kind === "int" ? 24 : 32) ? Float64Array : Float32Array;
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

export async function writeSpool(
  { name, info }: Spool,
  file: FileHandle,
  start: number,
  channels: Float64Array[],
): Promise<void> {
  const Type = arrayTypeOf(info);
  for (const [channel, samples] of channels.entries()) {
    const stored = new Type(samples);
    const bytes = bytesOf(stored);
    const position = (channel * info.frames + start) * Type.BYTES_PER_ELEMENT;
    for (let done = 0; done < bytes.length;)
      done += (await onFile(name, file.write(bytes, done, bytes.length - done, position + done)))
        .bytesWritten;
    release([stored]);
  }
}

export function openSpool({ name, info }: Spool, file: FileHandle): AudioSource {
  const Type = arrayTypeOf(info);
  async function readChannel(channel: number, start: number, frames: number): Promise<Float64Array> {
    const stored = new Type(frames);
    const bytes = bytesOf(stored);
    const position = (channel * info.frames + start) * Type.BYTES_PER_ELEMENT;
    for (let done = 0; done < bytes.length;) {
      const { bytesRead } = await onFile(name, file.read(bytes, done, bytes.length - done, position + done));
      if (bytesRead === 0)
        throw new RunoutError("io", `${name}: a scratch file there was cut short. Try again.`);
      done += bytesRead;
    }
    const samples = new Float64Array(stored);
    release([stored]);
    return samples;
  }
  return {
    info,
    read(start, frames) {
      const length = Math.max(0, Math.min(frames, info.frames - start));
      return Promise.all(
        Array.from({ length: info.channels }, (_, channel) => readChannel(channel, start, length)),
      );
    },
  };
}
