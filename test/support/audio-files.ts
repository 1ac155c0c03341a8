import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createAudio, type CreateAudioOptions } from "../../main/audio/create-audio.ts";
import { readWholeAudio } from "../../main/audio/open-audio.ts";
import { INT16 } from "./signals.ts";

/** Writes channels to a file in the container that its extension names, and returns the path. */
export async function writeClip(
  path: string,
  channels: Float64Array[],
  {
    sampleRate = 48_000,
    sampleFormat = INT16,
    ...options
  }: Partial<CreateAudioOptions & CreateAudioOptions["format"]> = {},
) {
  const format = { sampleRate, channels: channels.length, sampleFormat };
  const writer = await createAudio(path, { format, frames: channels[0].length, ...options });
  await writer.write(channels);
  await writer.finish();
  return path;
}

export const samplesOf = async (path: string) => (await readWholeAudio(path)).channels;

export const digest = (path: string) => createHash("sha256").update(readFileSync(path)).digest("hex");
