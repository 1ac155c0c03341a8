/** Takes in a rendition that was made elsewhere, such as on a cluster, so that it can be reviewed here. */
import { basename, dirname, join, resolve } from "node:path";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { segments } from "../../../shared/engine/pipeline.ts";
import { RunoutError } from "../../../shared/errors.ts";
import {
  accountOf,
  type AlarmFile,
  type FileRecipe,
  LARGEST_ALARM_FILE_BYTES,
  parseAlarmFile,
} from "../../../shared/formats/alarm-file.ts";
import { corrected } from "../../../shared/rendition/corrections.ts";
import { sameSamples } from "../../../shared/rendition/patches.ts";
import type { Account } from "../../../shared/rendition/rendition.ts";
import { cutPatches, gapsIn, readSegment, repairAccount } from "../../../shared/rendition/repair.ts";
import { audioOfSegment, type Segment } from "../../../shared/rendition/segment.ts";
import { openAudio } from "../../audio/open-audio.ts";
import { checksumOf, checksumOfSet } from "../../files/checksum.ts";
import { readTemplateSet, readText } from "../../files/read-text.ts";
import { adoptFinish } from "../finish/adopted.ts";
import { logHistory } from "../history.ts";
import type { StudiedRecipe } from "../layers/rows.ts";
import type { Library } from "../library.ts";
import { enqueue } from "../queue/jobs.ts";
import { saveTemplateSet, templateVersionWith } from "../templates/template-sets.ts";
import type { Beginning } from "./first-step.ts";

const ADOPTED = "restoration.adopted";
const NOT_COMPARED =
  "It came with no flat restored file, so its repairs were made again from its alarms. Its copies were not compared with them.";

async function readAlarmFile(path: string, warn?: (message: string) => void): Promise<AlarmFile> {
  return parseAlarmFile(path, await readText(path, LARGEST_ALARM_FILE_BYTES, warn));
}

/** Returns the job, or nothing if this very file has been adopted before, as a version that is still there. */
export async function queueAdoption(library: Library, alarmFile: string): Promise<number | undefined> {
  const { store } = library;
  const [{ master, recipes }, sha256] = await Promise.all([readAlarmFile(alarmFile), checksumOf(alarmFile)]);
  return store.write(() => {
    const recordingId = store.value<number>("SELECT id FROM recordings WHERE sha256 = ?", master.sha256);
    if (!recordingId) {
      throw new RunoutError(
        "missing",
        `${alarmFile}: its master, ${master.name}, is not in the library. Add it first.`,
      );
    }
    const earlier = `history WHERE recordingId = ? AND action = ? AND details ->> 'sha256' = ?
      AND coalesce(details ->> 'restorationId' IN (SELECT id FROM restorations), 1)`;
    if (store.count(earlier, recordingId, ADOPTED, sha256) > 0) return undefined;
    const treatment = { method: recipes[0].method, settings: recipes[0].settings, templateVersionId: null };
    return enqueue(library, "restore", recordingId, { treatment, alarmFile: resolve(alarmFile) });
  });
}

/** The rendition must give the restored file exactly, or a review here would not be one of that file. */
async function* segmentsOfFile(
  account: Account,
  path: string,
  master: AudioSource,
  signal: AbortSignal,
): AsyncGenerator<Segment> {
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
    for (const span of segments(master, { signal })) {
      const unpatched = await readSegment(account, master, span);
      const found = await restored.read(span.start, spanLength(span));
      const segment = { ...unpatched, patches: cutPatches(gapsIn(account, span), unpatched, found) };
      const expected = await audioOfSegment(segment, master.info);
      if (!expected.every((samples, channel) => sameSamples(samples, found[channel])))
        throw mismatch("it differs from the master outside the alarms");
      yield segment;
    }
  } finally {
    await restored.close();
  }
}

/** For a file whose audio is all finished or converted, and so does not hold the repairs as they were made. */
function repairedAfresh(
  library: Library,
  { account, file, name }: { account: Account; file: AlarmFile; name: string },
  master: AudioSource,
  signal: AbortSignal,
): AsyncIterable<Segment> {
  const fresh = repairAccount(account, master, library.workers("queue"), { signal });
  return corrected(fresh, { account, info: master.info, corrections: file.corrections }, () => {
    throw new RunoutError(
      "conflict",
      `${name}: its corrections do not fit its alarms, so its samples cannot be made again.`,
    );
  });
}

/** An export holds its template sets beside its alarm file. */
async function takeInSet(
  library: Library,
  folder: string,
  { templateSet }: FileRecipe,
): Promise<number | undefined> {
  const known = templateVersionWith(library, templateSet?.sha256);
  if (known || !templateSet?.file) return known;
  const name = basename(templateSet.file);
  const set = await readTemplateSet(join(folder, name)).catch(() => undefined);
  if (!set || checksumOfSet(set) !== templateSet.sha256) return undefined;
  saveTemplateSet(library, set, { note: `Imported from ${name}.` });
  return templateVersionWith(library, templateSet.sha256);
}

async function adoptedRecipe(library: Library, folder: string, recipe: FileRecipe): Promise<StudiedRecipe> {
  const templateVersionId = (await takeInSet(library, folder, recipe)) ?? null;
  const set = recipe.templateSet && { name: recipe.templateSet.name, sha256: recipe.templateSet.sha256 };
  const warning = `It was made with the template set "${set?.name}", which is not in this library.`;
  return {
    recipe: { ...recipe, templateSet: set },
    templateVersionId,
    warnings: set && templateVersionId === null ? [warning] : [],
  };
}

export interface MadeRestoration {
  beginning: Beginning;
  segments: AsyncIterable<Segment>;
  /** Runs in the transaction that publishes it. */
  onPublished?(restorationId: number): void;
}

export async function readAdoption(
  library: Library,
  job: { recordingId: number; alarmFile: string; createdBy: string },
  master: AudioSource,
  signal: AbortSignal,
): Promise<MadeRestoration> {
  const { recordingId, alarmFile, createdBy } = job;
  const doubts: string[] = [];
  const reading = readAlarmFile(alarmFile, (message) =>
    doubts.push(message.replace(alarmFile, basename(alarmFile))),
  );
  const [file, sha256] = await Promise.all([reading, checksumOf(alarmFile)]);
  if (file.restored === undefined && file.copies.length === 0)
    throw new RunoutError("malformed", `${alarmFile}: it names no restored file.`);
  const folder = dirname(alarmFile);
  const account = accountOf(file, "as it was edited");
  const recipes = [];
  for (const recipe of file.recipes) recipes.push(await adoptedRecipe(library, folder, recipe));
  if (file.restored === undefined) doubts.push(NOT_COMPARED);
  recipes[0].warnings.push(...doubts);
  const { detected, ...making } = account.making;
  const summary = `Adopted the restoration that Runout ${account.recipe().software} made of ${file.master.name}.`;
  return {
    beginning: {
      recipes,
      detected,
      marks: account.marks,
      adopted: { making, corrections: file.corrections },
    },
    segments:
      file.restored === undefined
        ? repairedAfresh(library, { account, file, name: alarmFile }, master, signal)
        : segmentsOfFile(account, resolve(folder, file.restored), master, signal),
    onPublished(restorationId) {
      logHistory(library, ADOPTED, summary, {
        recordingId,
        person: createdBy,
        details: { alarmFile, sha256, restorationId },
      });
      const finishWarning = adoptFinish(library, recordingId, file, {
        name: basename(alarmFile),
        person: createdBy,
      });
      library.store.update("restorations", restorationId, { finishWarning });
    },
  };
}
