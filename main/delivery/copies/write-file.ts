/** Writes one audio file, then reads it back to prove that it holds what it was given. */
import { join } from "node:path";
import type { AudioSource, Marker } from "../../../shared/contract/audio.ts";
import { spanLength } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { alarmLabelText } from "../../../shared/formats/alarm-labels.ts";
import { sameSamples } from "../../../shared/rendition/patches.ts";
import { isRepair } from "../../../shared/rendition/rendition.ts";
import { createAudio } from "../../audio/create-audio.ts";
import { MAX_MARKERS } from "../../audio/limits.ts";
import { holdsWholeMp3 } from "../../audio/mp3/check-mp3.ts";
import { openAudio } from "../../audio/open-audio.ts";
import { Breather } from "../../library/in-slices.ts";
import { checkUnchanged } from "../dossier.ts";
import { listFile } from "../listed-files.ts";
import { alarmsOfFile } from "../record/alarm-lists.ts";
import { codingHistoryOf } from "../record/coding-history.ts";
import { bextFor, markersFor, tagsFor } from "../record/embedded.ts";
import { titleOf } from "./copies.ts";
import { type AudioFile, blocksOf, firstFrameOf, type Work, type WrittenFile } from "./work.ts";

type Read = AudioSource["read"];

/** Reads the whole file's audio in blocks, each of which counts as its share of the part. */
async function* passOver(
  work: Work,
  { info, part }: AudioFile,
  read: Read,
): AsyncGenerator<[number, Float64Array[]]> {
  for (const block of blocksOf({ start: 0, end: info.frames })) {
    yield [block.start, await read(block.start, spanLength(block))];
    work.advance((spanLength(block) * spanLength(part)) / info.frames);
  }
}

function misread({ library, dossier }: Work, { name }: AudioFile): RunoutError {
  checkUnchanged(library, dossier);
  return new RunoutError("io", `${name}: it did not read back as it was written. Check the disk.`);
}

/** Gives the MD5 of the audio, which MP3 does not have. */
async function readBack(work: Work, file: AudioFile, read: Read): Promise<string | undefined> {
  const path = join(work.folder, file.name);
  if (file.copy.format === "mp3") {
    if (!(await holdsWholeMp3(path, file.info))) throw misread(work, file);
    work.advance(spanLength(file.part));
    return undefined;
  }
  const exported = await openAudio(path);
  try {
    for await (const [start, expected] of passOver(work, file, read)) {
      const found = await exported.read(start, expected[0].length);
      if (!expected.every((samples, channel) => sameSamples(samples, found[channel])))
        throw misread(work, file);
    }
    return exported.info.metadata.md5;
  } finally {
    await exported.close();
  }
}

/** With one for each repair, if that was asked for and there is room. An MP3's are chapters, which listeners would meet, so it has none. */
async function markersOf({ dossier, master, warn }: Work, file: AudioFile): Promise<Marker[]> {
  const { rendition, options } = dossier;
  const markers = markersFor(file, master.info.metadata);
  const marks: Marker[] = [];
  const { breathe } = new Breather();
  for (const alarms of options.markRepairs && file.copy.format !== "mp3"
    ? alarmsOfFile(rendition, file)
    : []) {
    for (const { alarm, at } of alarms.filter((each) => isRepair(rendition, each.alarm))) {
      marks.push({ position: at.start, length: spanLength(at), name: alarmLabelText(alarm, master.info) });
    }
    if (markers.length + marks.length > MAX_MARKERS) {
      warn(`${file.name} has too many repairs to mark in the audio. Its label file lists them all.`);
      marks.length = 0;
      break;
    }
    await breathe();
  }
  return [...markers, ...marks].sort((a, b) => a.position - b.position);
}

/** `readFirst` gives the same samples as `read`, and is asked for each just once. */
export async function writeFile(
  work: Work,
  file: AudioFile,
  read: Read,
  readFirst = read,
): Promise<WrittenFile> {
  const { dossier, master } = work;
  const { metadata } = master.info;
  const writer = await createAudio(join(work.folder, file.name), {
    format: file.info,
    frames: file.info.frames,
    source: master,
    sourceStart: firstFrameOf(file),
    loudness: file.processing?.loudness,
    tags: tagsFor(dossier, file, metadata),
    bext: bextFor(dossier, file, master.info),
    markers: await markersOf(work, file),
    history: [codingHistoryOf(dossier, file)],
    md5: true,
  });
  try {
    for await (const [, samples] of passOver(work, file, readFirst)) await writer.write(samples);
    await writer.finish();
  } finally {
    await writer.abort();
  }
  const isOnlyCopy = dossier.copies.length === 1;
  for (const warning of writer.warnings)
    work.warn(isOnlyCopy ? warning : `${titleOf(file.copy)}: ${warning}`);
  const md5 = await readBack(work, file, read);
  return { ...file, md5, file: await listFile(work.folder, file.name) };
}
