import { writeFileSync } from "node:fs";
import { join } from "node:path";
import wavefile from "wavefile";

/** Writes channels as a 16-bit WAV file with an independent library, and returns its path. */
export function saveWav(folder, name, channels, sampleRate = 48000) {
  const wav = new wavefile.WaveFile();
  const integers = channels.map((samples) => samples.map((sample) => Math.round(32768 * sample)));
  wav.fromScratch(channels.length, sampleRate, "16", integers);
  writeFileSync(join(folder, name), wav.toBuffer());
  return join(folder, name);
}
