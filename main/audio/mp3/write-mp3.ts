/** Writes MP3: first the audio, at its final place, then the tag and the info frame in the room left for them. */
import type { AtomicFile } from "../../files/atomic-file.ts";
import { LONGEST_ENDING } from "../chunks/chunk-encoder.ts";
import type { Carried } from "../metadata/carried.ts";
import type { CreateAudioOptions, Encoder } from "../writer.ts";
import { FrameCounter } from "./frames.ts";
import { infoFrame, infoFrameShape } from "./info-frame.ts";
import { makeUpGainOf, openLame } from "./lame.ts";
import { checkMp3Fits } from "./mp3-format.ts";
import { mp3Tag } from "./mp3-tag.ts";

/** Few enough that the thread is never held for long. */
const BATCH_FRAMES = 2 ** 14;
/** So that a tagger need not rewrite the file. */
const PADDING_BYTES = 1024;

export async function mp3Encoder(
  path: string,
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): Promise<Encoder> {
  checkMp3Fits(path, options.format);
  const lame = await openLame(path, options.format);
  const tag = mp3Tag(options, carried, warnings);
  const tagBytes = tag(LONGEST_ENDING.history).length + PADDING_BYTES;
  const gain = makeUpGainOf(options.format);
  const audio = new FrameCounter();

  async function append(file: AtomicFile, bytes: Uint8Array): Promise<void> {
    const before = audio.bytes;
    audio.add(bytes);
    if (!audio.firstHeader) return;
    await file.write(bytes, tagBytes + infoFrameShape(audio.firstHeader).frame.bytes + before);
  }

  return {
    async write(file, channels) {
      for (let at = 0; at < channels[0].length; at += BATCH_FRAMES) {
        const batch = channels.map((samples) => forLame(samples.subarray(at, at + BATCH_FRAMES), gain));
        await append(file, lame.encode(batch));
      }
    },
    async finish(file, history) {
      await append(file, lame.finalize());
      if (!audio.whole) throw new RangeError(`${path}: the encoder's output is not whole MP3 frames.`);
      await file.write(Buffer.concat([tag(history, tagBytes), infoFrame(audio, options.frames)]), 0);
    },
  };
}

/** Held within full scale, with NaN as silence. */
function forLame(samples: Float64Array, gain: number): Float32Array {
  const held = new Float32Array(samples.length);
  for (let i = 0; i < samples.length; i++) held[i] = gain * Math.max(-1, Math.min(1, samples[i] || 0));
  return held;
}
