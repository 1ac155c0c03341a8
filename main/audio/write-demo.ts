import { makeDemoTransfer } from "../../shared/engine/demo.ts";
import { makeDemo78 } from "../../shared/engine/demo-78.ts";
import type { Clip } from "../../shared/engine/in-memory.ts";
import { createAudio } from "./create-audio.ts";

async function writeDemo(
  path: string,
  { sampleRate, channels }: Clip,
  tags: { title: string; comment: string },
  overwrite: boolean,
): Promise<void> {
  const writer = await createAudio(path, {
    format: { sampleRate, channels: 2, sampleFormat: { kind: "int", bits: 24, validBits: 24 } },
    frames: channels[0].length,
    tags: { title: tags.title, artist: "Runout", comment: tags.comment },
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

/** The same 30 seconds of 48 kHz, 24-bit stereo every time. */
export function writeDemoTransfer(path: string, { overwrite = false } = {}): Promise<void> {
  const tags = { title: "Demo side", comment: "Generated music, hiss and clicks" };
  return writeDemo(path, makeDemoTransfer(), tags, overwrite);
}

export async function writeDemo78(path: string, { overwrite = false } = {}): Promise<void> {
  const tags = { title: "Demo 78", comment: "Generated music, hum, hiss and clicks" };
  return writeDemo(path, await makeDemo78(), tags, overwrite);
}
