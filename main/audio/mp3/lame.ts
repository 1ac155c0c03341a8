/** LAME is under the LGPL, so it is not bundled: it is loaded from its own package, where a user can replace it. */
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Package from "wasm-media-encoders";
import type { AudioFormat } from "../../../shared/contract/audio.ts";
import { MP3_RATES } from "../../../shared/contract/copies.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { mp3BitRate } from "./mp3-format.ts";

export type Lame = Package.WasmMediaEncoder<"audio/mpeg">;

const PACKAGE = "wasm-media-encoders";
let compiled: WebAssembly.Module | undefined;

/** LAME's presets up to 160 kbit/s turn the audio down by 5 %, which would undo a finish's loudness. */
export const makeUpGainOf = (format: AudioFormat): number => (mp3BitRate(format) <= 160 ? 1 / 0.95 : 1);

export async function openLame(path: string, format: AudioFormat): Promise<Lame> {
  const load = createRequire(join(import.meta.dirname, "lame.js"));
  let lame: Lame;
  try {
    // Left to itself, the package would fetch() its code from a data URL.
    compiled ??= await WebAssembly.compile(await readFile(load.resolve(`${PACKAGE}/wasm/mp3`)));
    lame = await (load(PACKAGE) as typeof Package).createEncoder("audio/mpeg", compiled);
  } catch (error) {
    const cause = `the MP3 encoder, ${PACKAGE}, did not load (${String(error).split("\n")[0]})`;
    throw new RunoutError("io", `${path}: ${cause}. Install Runout again.`);
  }
  lame.configure({
    sampleRate: format.sampleRate,
    outputSampleRate: MP3_RATES.find((rate) => rate === format.sampleRate),
    channels: format.channels === 1 ? 1 : 2,
    bitrate: mp3BitRate(format),
  });
  return lame;
}
