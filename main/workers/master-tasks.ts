/** Worker tasks that read whole masters for the library. */
import type { AudioInfo } from "../../shared/contract/audio.ts";
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { type LearningOptions, learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import { findTrackStarts, type TrackSearch } from "../../shared/engine/tracks.ts";
import { RunoutError } from "../../shared/errors.ts";
import { withAudioFiles } from "../audio/many-files.ts";
import { withAudioFile } from "../audio/open-audio.ts";
import { checksumOf } from "../files/checksum.ts";

/** What is not audio is refused before it is hashed. */
export function examineFile(path: string): Promise<{ info: AudioInfo; sha256: string }> {
  return withAudioFile(path, async ({ info }) => {
    if (info.frames === 0) throw new RunoutError("malformed", `${path}: this file holds no audio.`);
    return { info, sha256: await checksumOf(path) };
  });
}

export function findTracksInFile({ path, ...search }: TrackSearch & { path: string }): Promise<number[]> {
  return withAudioFile(path, (audio) => findTrackStarts(audio, search));
}

export function learnFromFiles(request: {
  files: { path: string; ranges?: TimeRange[] }[];
  options: LearningOptions;
}): Promise<{ set: TemplateSet; warnings: string[] }> {
  return withAudioFiles(request.files, (recordings) => learnTemplateSet(recordings, request.options));
}
