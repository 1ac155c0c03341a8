/** Takes in what `runout restore` made elsewhere, such as on a cluster, so that it can be reviewed here. */
import { dirname, resolve } from "node:path";
import type { Patch } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { applyPatches } from "../../../shared/engine/patches.ts";
import { type RestoredSegment, restoreSegments, type Workers } from "../../../shared/engine/pipeline.ts";
import { inChannel, intersection, joinSpans, spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import {
  type AlarmFile,
  LARGEST_ALARM_FILE_BYTES,
  parseAlarmFile,
} from "../../../shared/formats/alarm-file.ts";
import { openAudio } from "../../audio/open-audio.ts";
import { checksumOf } from "../../files/checksum.ts";
import { readText } from "../../files/read-text.ts";
import { logHistory } from "../history.ts";
import { enqueue } from "../queue/jobs.ts";
import type { Library } from "../library.ts";
import type { StudiedRecipe } from "./recipes.ts";

const ADOPTED = "restoration.adopted";

async function readAlarmFile(path: string): Promise<AlarmFile> {
  return parseAlarmFile(path, await readText(path, LARGEST_ALARM_FILE_BYTES));
}

/** Returns the job, or nothing if this very file has been adopted before. */
export async function queueAdoption(library: Library, alarmFile: string): Promise<number | undefined> {
  const { store } = library;
  const [{ master, recipe }, sha256] = await Promise.all([readAlarmFile(alarmFile), checksumOf(alarmFile)]);
  return store.write(() => {
    const recordingId = store.value<number>("SELECT id FROM recordings WHERE sha256 = ?", master.sha256);
    if (!recordingId) {
      throw new RunoutError(
        "missing",
        `${alarmFile}: its master, ${master.name}, is not in the library. Add it first.`,
      );
    }
    const earlier = "history WHERE recordingId = ? AND action = ? AND details ->> 'sha256' = ?";
    if (store.count(earlier, recordingId, ADOPTED, sha256) > 0) return undefined;
    const treatment = { method: recipe.method, settings: recipe.settings, templateVersionId: null };
    return enqueue(library, "restore", recordingId, { treatment, alarmFile: resolve(alarmFile) });
  });
}

/** Stands in for the workers: the repairs have been made, and need only be read. */
function repairsReadFrom(restored: AudioSource): Workers {
  return {
    threads: 1,
    detect: async () => [],
    async repair({ span, alarms }) {
      const channels = await restored.read(span.start, spanLength(span));
      return channels.flatMap((samples, channel) =>
        joinSpans(inChannel(alarms, channel))
          .map((gap) => intersection(gap, span))
          .filter((gap) => spanLength(gap) > 0)
          .map(({ start, end }) => ({
            channel,
            start,
            samples: samples.slice(start - span.start, end - span.start),
          })),
      );
    },
  };
}

/** Cut as the engine cuts its own, so that equal samples have one fingerprint, and keep their review. */
function withoutUnchangedEnds({ span, original, patches }: RestoredSegment): Patch[] {
  return patches.flatMap(({ channel, start, samples }) => {
    const isChanged = (value: number, t: number): boolean =>
      value !== original[channel][start - span.start + t];
    const first = samples.findIndex(isChanged);
    if (first < 0) return [];
    return {
      channel,
      start: start + first,
      samples: samples.subarray(first, samples.findLastIndex(isChanged) + 1),
    };
  });
}

/** Master and patches must make the restored file exactly, or a review here would not be one of that file. */
async function* checkedSegments(
  file: AlarmFile,
  path: string,
  master: AudioSource,
  signal: AbortSignal,
): AsyncGenerator<RestoredSegment> {
  const restored = await openAudio(path);
  const mismatch = (cause: string): RunoutError =>
    new RunoutError(
      "conflict",
      `${path}: this is not the restoration that its alarm file describes: ${cause}.`,
    );
  try {
    const { frames, channels } = restored.info;
    if (frames !== master.info.frames || channels !== master.info.channels)
      throw mismatch("its length or channels differ");
    for await (const segment of restoreSegments(master, file.recipe, repairsReadFrom(restored), {
      alarms: file.alarms,
      signal,
    })) {
      const { span, original } = segment;
      const patches = withoutUnchangedEnds(segment);
      applyPatches(original, span.start, patches);
      const found = await restored.read(span.start, spanLength(span));
      if (
        found.some((samples, channel) => samples.some((value, t) => !Object.is(value, original[channel][t])))
      ) {
        throw mismatch("it differs from the master outside the alarms");
      }
      yield { ...segment, patches };
    }
  } finally {
    await restored.close();
  }
}

export interface MadeRestoration {
  studied: StudiedRecipe;
  segments: AsyncIterable<RestoredSegment>;
  /** Runs in the transaction that publishes it. */
  onPublished?(): void;
}

export async function readAdoption(
  library: Library,
  job: { recordingId: number; alarmFile: string; createdBy: string },
  master: AudioSource,
  signal: AbortSignal,
): Promise<MadeRestoration> {
  const { recordingId, alarmFile, createdBy } = job;
  const [file, sha256] = await Promise.all([readAlarmFile(alarmFile), checksumOf(alarmFile)]);
  if (file.restored === undefined)
    throw new RunoutError("malformed", `${alarmFile}: it names no restored file.`);
  const ofSameSet = "SELECT id FROM templateVersions WHERE sha256 = ?";
  const templateVersionId = library.store.value<number>(ofSameSet, file.templateSetSha256 ?? null) ?? null;
  const setIsUnknown = file.templateSet !== undefined && templateVersionId === null;
  const warnings = setIsUnknown
    ? [`It was made with the template set "${file.templateSet}", which is not in this library.`]
    : [];
  return {
    studied: { recipe: file.recipe, templateVersionId, warnings },
    segments: checkedSegments(file, resolve(dirname(alarmFile), file.restored), master, signal),
    onPublished: () =>
      logHistory(
        library,
        ADOPTED,
        `Adopted the restoration that ${file.software} made of ${file.master.name}.`,
        {
          recordingId,
          person: createdBy,
          details: { alarmFile, sha256 },
        },
      ),
  };
}
