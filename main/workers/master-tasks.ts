/** Worker tasks that read whole masters for the library. */
import type { Alarm, ChannelSpan } from "../../shared/contract/alarm.ts";
import type { AudioInfo } from "../../shared/contract/audio.ts";
import type { TemplateSet, TimeRange } from "../../shared/contract/template-set.ts";
import { findTurns } from "../../shared/engine/damage/crack/find-turns.ts";
import { type LearningOptions, learnTemplateSet } from "../../shared/engine/templates/learn.ts";
import { findTrackStarts, type TrackSearch } from "../../shared/engine/tracks.ts";
import { RunoutError } from "../../shared/errors.ts";
import { checkMd5 } from "../audio/embedded-md5.ts";
import { withAudioFiles } from "../audio/many-files.ts";
import { withAudioFile } from "../audio/open-audio.ts";
import { checksumOf } from "../files/checksum.ts";

/** What is not audio is refused before it is hashed. */
export function examineFile(path: string): Promise<{ info: AudioInfo; sha256: string; md5Fault?: string }> {
  return withAudioFile(path, async (reader) => {
    const { info } = reader;
    if (info.frames === 0) throw new RunoutError("malformed", `${path}: this file holds no audio.`);
    const sha256 = await checksumOf(path);
    const md5Fault = await checkMd5(reader);
    return { info: { ...info, warnings: info.warnings.concat(md5Fault ?? []) }, sha256, md5Fault };
  });
}

export function findTracksInFile({ path, ...search }: TrackSearch & { path: string }): Promise<number[]> {
  return withAudioFile(path, (audio) => findTrackStarts(audio, search));
}

/** From the first of the marks, which are one span in several channels, that recurs. */
export function findTurnsInFile({ path, marks }: { path: string; marks: ChannelSpan[] }): Promise<Alarm[]> {
  return withAudioFile(path, async (audio) => {
    for (const mark of marks) {
      const turns = await findTurns(audio, mark);
      if (turns.length > 0) return turns;
    }
    return [];
  });
}

export function learnFromFiles(request: {
  files: { path: string; ranges?: TimeRange[] }[];
  options: LearningOptions;
}): Promise<{ set: TemplateSet; warnings: string[] }> {
  return withAudioFiles(request.files, (recordings) => learnTemplateSet(recordings, request.options));
}
