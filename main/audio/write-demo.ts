import { makeDemoTransfer } from "../../shared/engine/demo.ts";
import { createAudio } from "./create-audio.ts";

/** The same 30 seconds of 48 kHz, 24-bit stereo every time. */
export async function writeDemoTransfer(path: string, { overwrite = false } = {}): Promise<void> {
  const { sampleRate, channels } = makeDemoTransfer();
  const writer = await createAudio(path, {
    format: { sampleRate, channels: 2, sampleFormat: { kind: "int", bits: 24, validBits: 24 } },
    frames: channels[0].length,
    tags: { title: "Demo side", artist: "Runout", comment: "Generated music, hiss and clicks" },
    overwrite,
  });
  try {
    await writer.write(channels);
    await writer.finish({});
  } catch (error) {
    await writer.abort();
    throw error;
  }
}
