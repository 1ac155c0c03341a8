import { createAudio } from "../../main/audio/create-audio.ts";

/** Writes a clip as a 16-bit file, `repeats` times over, and returns its path. */
export async function writeMaster(path, { sampleRate, channels }, repeats = 1) {
  const format = {
    sampleRate,
    channels: channels.length,
    sampleFormat: { kind: "int", bits: 16, validBits: 16 },
  };
  const writer = await createAudio(path, { format, frames: repeats * channels[0].length });
  for (let round = 0; round < repeats; round++) await writer.write(channels);
  await writer.finish();
  return path;
}
