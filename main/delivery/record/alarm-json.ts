/** The alarm file, for the whole master, and the files of the template sets that it names. */
import { join } from "node:path";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { release } from "../../../shared/engine/basics/samples.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import type { AlarmFileEnding } from "../../../shared/formats/alarm-file-finish.ts";
import { type FileRecipe, LARGEST_ALARM_FILE_BYTES } from "../../../shared/formats/alarm-file.ts";
import type { ListedFile } from "../../../shared/formats/bagit.ts";
import { AlarmFileText } from "../../../shared/formats/write-alarm-file.ts";
import { findCorrections } from "../../../shared/rendition/corrections.ts";
import { openRendition, type RecordedRecipe } from "../../../shared/rendition/rendition.ts";
import { repairAccount } from "../../../shared/rendition/repair.ts";
import { alarmsByPage } from "../../../shared/rendition/story.ts";
import { VERSION } from "../../../shared/version.ts";
import { AtomicFile } from "../../files/atomic-file.ts";
import { Breather } from "../../library/in-slices.ts";
import { templateVersionFile, templateVersionWith } from "../../library/templates/template-sets.ts";
import type { Dossier } from "../dossier.ts";
import { listFile, writeListed } from "../listed-files.ts";
import type { AudioFile, Work } from "../copies/work.ts";
import { SOFTWARE } from "./wording.ts";

async function otherRecipeKeys({ rendition }: Dossier): Promise<number[]> {
  const keys = new Set(rendition.marks.rescans.all.map(({ recipe }) => recipe));
  const { breathe } = new Breather();
  for (const alarms of alarmsByPage(rendition, rendition.whole)) {
    for (const { recipe } of alarms) keys.add(recipe);
    await breathe();
  }
  return [...keys].filter((key) => key !== undefined);
}

/** Adds each set's file to `files`, once, under its SHA-256. */
async function withSetFile(
  work: Work,
  recipe: RecordedRecipe,
  files: Map<string, ListedFile>,
): Promise<FileRecipe> {
  const { library, dossier, folder, warn } = work;
  const { templateSet } = recipe;
  if (!templateSet) return recipe;
  const { name, sha256 = "" } = templateSet;
  const versionId = templateVersionWith(library, sha256);
  if (!versionId) {
    warn(`The template set "${name}" is not in this library, so the export does not hold its file.`);
    return recipe;
  }
  const file = `${dossier.stem}.templates-${sha256.slice(0, 8)}.json`;
  if (!files.has(sha256))
    files.set(sha256, await writeListed(folder, file, templateVersionFile(library, versionId)));
  return { ...recipe, templateSet: { name, sha256, file } };
}

/** Repairs the whole side afresh, as `runout apply` will, so that the file is known to give the exported samples. */
async function* correctionsOf(
  { library, dossier, advance }: Work,
  master: AudioSource,
  text: AlarmFileText,
): AsyncGenerator<string> {
  const { rendition } = dossier;
  const exported = openRendition(rendition, master);
  for await (const segment of repairAccount(rendition, master, library.workers("requests"))) {
    const wanted = await exported.read(segment.span.start, spanLength(segment.span));
    yield text.corrections(await findCorrections(rendition, segment, master.info, wanted));
    release([...wanted, ...segment.original]);
    advance(spanLength(segment.span));
  }
}

function endingOf({ dossier: { tracks, finish }, planned }: Work, audio: AudioFile[]): AlarmFileEnding {
  const { by: person, at } = finish;
  const by = person && at ? { person, at, software: VERSION } : undefined;
  return {
    tracks,
    finish: planned && { finish, plan: planned.plan, by },
    copies: audio.map(({ name, copy, part, info, processing }) => ({
      ...{ name, copy: copy.kind, tracks: part.tracks.map(({ number }) => number), rate: info.sampleRate },
      ...{ bits: copy.bits, lossy: copy.format === "mp3" || undefined, gainsDb: processing?.gainsDb },
    })),
  };
}

export async function writeAlarmFile(work: Work, audio: AudioFile[]): Promise<ListedFile[]> {
  const { dossier, folder, master, warn } = work;
  const { rendition } = dossier;
  const sets = new Map<string, ListedFile>();
  const recipe = await withSetFile(work, rendition.recipe(), sets);
  const otherRecipes = new Map<number, FileRecipe>();
  for (const key of await otherRecipeKeys(dossier))
    otherRecipes.set(key, await withSetFile(work, rendition.recipe(key), sets));
  const text = new AlarmFileText({
    ...{ master: rendition.master, making: rendition.making, marks: rendition.marks, recipe, otherRecipes },
    restored: audio.find(({ copy, info }) => copy.isExact && info.frames === master.info.frames)?.name,
    exportedWith: SOFTWARE,
  });
  const name = `${dossier.stem}.alarms.json`;
  const file = await AtomicFile.create(join(folder, name));
  try {
    await file.write(text.opening());
    for (const alarms of alarmsByPage(rendition, rendition.whole)) await file.write(text.alarms(alarms));
    for await (const corrections of correctionsOf(work, master, text)) await file.write(corrections);
    await file.write(text.closing(endingOf(work, audio)));
    await file.commit();
  } finally {
    await file.discard();
  }
  if (file.length > LARGEST_ALARM_FILE_BYTES) warn(`${name} is larger than Runout can read back.`);
  return [await listFile(folder, name), ...sets.values()];
}
