/** Creates an audio file, which appears under its name only when it is whole. */
import { lstat } from "node:fs/promises";
import { extname } from "node:path";
import { RunoutError } from "../../shared/errors.ts";
import { alreadyExists, AtomicFile } from "../files/atomic-file.ts";
import { aiffEncoder } from "./aiff/write-aiff.ts";
import { checkFormat, MAX_HISTORY_LENGTH } from "./limits.ts";
import { carriedMetadata } from "./metadata/carried.ts";
import { wavEncoder } from "./wav/write-wav.ts";
import type { AudioWriter, CreateAudioOptions, Encoder, OutputContainer } from "./writer.ts";

export { checkMp3Fits, describeMp3, mp3RateFor } from "./mp3/mp3-format.ts";
export type { AudioWriter, CreateAudioOptions, OutputContainer };

const EXTENSIONS: Record<OutputContainer, string[]> = {
  wav: [".wav", ".wave", ".bwf", ".rf64", ".bw64", ".w64"],
  aiff: [".aif", ".aiff", ".aifc"],
  flac: [".flac"],
  mp3: [".mp3"],
};
const PIECE_FRAMES = 2 ** 18;

/** Wave64, RF64 and BW64 count as "wav", and AIFC as "aiff": the extension picks among them. */
export function containerFor(path: string): OutputContainer | undefined {
  const extension = extname(path).toLowerCase();
  return (Object.keys(EXTENSIONS) as OutputContainer[]).find((name) => EXTENSIONS[name].includes(extension));
}

export async function createAudio(path: string, options: CreateAudioOptions): Promise<AudioWriter> {
  const container = options.container ?? containerFor(path);
  if (!container) {
    throw new RunoutError(
      "usage",
      `${path}: Runout writes WAV, AIFF, FLAC and MP3. End the name with .wav, .aiff, .flac or .mp3.`,
    );
  }
  checkFormat(path, options.format);
  if (!options.overwrite && (await lstat(path).then(Boolean, () => false))) throw alreadyExists(path);
  const warnings: string[] = [];
  const { sampleRate } = options.format;
  if (container !== "aiff" && !Number.isInteger(sampleRate)) {
    warnings.push(
      `Only AIFF holds a fractional rate: ${sampleRate} Hz is labelled ${Math.round(sampleRate)} Hz.`,
    );
  }
  const carried = carriedMetadata(path, options, warnings);
  const createEncoder = await encoderFor(container);
  const encoder = await createEncoder(path, options, carried, warnings);
  return writerOf(await AtomicFile.create(path, options), encoder, options, warnings);
}

async function encoderFor(container: OutputContainer) {
  if (container === "flac") return (await import("./flac/write-flac.ts")).flacEncoder;
  if (container === "mp3") return (await import("./mp3/write-mp3.ts")).mp3Encoder;
  return container === "wav" ? wavEncoder : aiffEncoder;
}

function writerOf(
  file: AtomicFile,
  encoder: Encoder,
  options: CreateAudioOptions,
  warnings: string[],
): AudioWriter {
  const { format, frames, source } = options;
  const misuse = (cause: string) => new RangeError(`${file.path}: ${cause}.`);
  let written = 0;
  let queue = Promise.resolve();
  /** Steps run in the order of their calls, and the first failure fails all that follow. */
  const inTurn = (step: () => Promise<void>) =>
    (queue = queue.then(step).catch(async (error: unknown) => {
      await file.discard();
      throw error;
    }));

  return {
    warnings,
    write: (channels) =>
      inTurn(async () => {
        if (
          channels.length !== format.channels ||
          channels.some(({ length }) => length !== channels[0].length)
        ) {
          throw misuse(`expected ${format.channels} channels of one length`);
        }
        written += channels[0].length;
        if (written > frames) throw misuse(`more than the declared ${frames} frames were written`);
        for (let at = 0; at < channels[0].length; at += PIECE_FRAMES) {
          await encoder.write(
            file,
            channels.map((samples) => samples.subarray(at, at + PIECE_FRAMES)),
          );
        }
      }),
    finish: ({ history } = {}) =>
      inTurn(async () => {
        if (written < frames) throw misuse(`only ${written} of the declared ${frames} frames were written`);
        if (history && history.length > MAX_HISTORY_LENGTH) {
          warnings.push(`The coding history's new line was cut to ${MAX_HISTORY_LENGTH} characters.`);
        }
        await encoder.finish(file, history?.slice(0, MAX_HISTORY_LENGTH) || undefined);
        await source?.stored.file.checkUnchanged();
        await file.commit();
      }),
    async abort() {
      await queue.catch(() => undefined);
      await file.discard();
    },
  };
}
