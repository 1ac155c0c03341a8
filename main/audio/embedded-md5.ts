/** Checks audio against the MD5 that its own file carries: a WAV's "MD5 " chunk, or FLAC's STREAMINFO. */
import { RunoutError } from "../../shared/errors.ts";
import type { AudioReader } from "./reader.ts";

/** Gives a warning that does not repeat the file's name, or nothing if the MD5 holds or the file has none. */
export type Md5Check = () => Promise<string | undefined>;

/** Start it before reading the audio in order, and FLAC is not decoded a second time. */
export function startMd5Check({ path, info, stored }: AudioReader): Md5Check {
  const { md5 = "" } = info.metadata;
  // A writer that could not compute the digest leaves zeros.
  const finish = /[^0]/.test(md5) ? stored.startDigest?.() : undefined;
  return async () => {
    if (!finish) return undefined;
    let digest: Buffer;
    try {
      digest = await finish();
    } catch (error) {
      if (!(error instanceof RunoutError) || error.kind !== "malformed") throw error;
      return `The audio cannot match its embedded MD5: ${error.message.replace(`${path}: `, "")}`;
    } finally {
      await stored.file.checkUnchanged();
    }
    const found = digest.toString("hex");
    // BWF MetaEdit stores a WAV's digest backwards, and WaveLab does not.
    if (found === md5 || (stored.pcm && digest.reverse().toString("hex") === md5)) return undefined;
    return (
      `The audio does not match its embedded MD5 (${md5} is stored, ${found} was found), ` +
      "so it was damaged or edited after that was taken. Compare it with another copy."
    );
  };
}

export const checkMd5 = (reader: AudioReader): ReturnType<Md5Check> => startMd5Check(reader)();
