/** Worker tasks that read whole masters for the library. */
import { basename } from "node:path";
import type { AudioInfo } from "../../shared/contract/audio.ts";
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { type LearningOptions, learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import { findTrackStarts, type TrackSearch } from "../../shared/engine/tracks.ts";
import { RunoutError } from "../../shared/errors.ts";
import { openAudio } from "../audio/open-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import { checksumOf } from "../files/checksum.ts";

export async function withReaders<T>(
  paths: string[],
  work: (readers: AudioReader[]) => Promise<T>,
): Promise<T> {
  const readers: AudioReader[] = [];
  try {
    for (const path of paths) readers.push(await openAudio(path));
    return await work(readers);
  } finally {
    await Promise.all(readers.map((reader) => reader.close()));
  }
}

/** What is not audio is refused before it is hashed. */
export function examineFile(path: string): Promise<{ info: AudioInfo; sha256: string }> {
  return withReaders([path], async ([{ info }]) => {
    if (info.frames === 0) throw new RunoutError("malformed", `${path}: this file holds no audio.`);
    return { info, sha256: await checksumOf(path) };
  });
}

export function findTracksInFile({ path, ...search }: TrackSearch & { path: string }): Promise<number[]> {
  return withReaders([path], ([audio]) => findTrackStarts(audio, search));
}

export function learnFromFiles(request: {
  files: { path: string; ranges?: TimeRange[] }[];
  options: LearningOptions;
}): Promise<{ set: TemplateSet; warnings: string[] }> {
  const { files, options } = request;
  return withReaders(
    files.map(({ path }) => path),
    (readers) =>
      learnTemplateSet(
        readers.map((audio, i) => ({ name: basename(audio.path), audio, ranges: files[i].ranges })),
        options,
      ),
  );
}
