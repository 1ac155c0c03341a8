/** Writes one audio file, then reads it back to prove that it holds the restoration's samples. */
import { join } from "node:path";
import type { Span } from "../../shared/contract/alarm.ts";
import type { AudioSource, Marker } from "../../shared/contract/audio.ts";
import { msToSamples } from "../../shared/engine/basics/block.ts";
import { applyPatches } from "../../shared/engine/patches.ts";
import { intersection, spanLength, widened } from "../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../shared/errors.ts";
import { alarmLabelText } from "../../shared/formats/alarm-labels.ts";
import type { ListedFile } from "../../shared/formats/bagit.ts";
import { createAudio } from "../audio/create-audio.ts";
import { MAX_MARKERS } from "../audio/limits.ts";
import { openAudio } from "../audio/open-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import type { Library } from "../library/library.ts";
import { readPatches } from "../library/restorations/patches.ts";
import { alarmsIn, isActive, withinPart } from "./alarm-lists.ts";
import { checkUnchanged, type Dossier } from "./dossier.ts";
import { bextFor, historyFor, markersFor, tagsFor } from "./embedded.ts";
import { listFile } from "./listed-files.ts";
import type { Part } from "./plan.ts";
import { type LargeRepair, Survey } from "./survey.ts";

/** Small enough that other requests are answered between two. */
const BLOCK_FRAMES = 2 ** 16;
const CLOSE_UP_MARGIN_MS = 2.5;

export interface Work {
  library: Library;
  dossier: Dossier;
  master: AudioReader;
  /** The partial folder. */
  folder: string;
  /** Told of every block, once as it is written and once as it is checked. Throws if the export has been stopped. */
  advance(frames: number): void;
  warn(message: string): void;
}

export interface CloseUp extends LargeRepair {
  /** The master's frame at which both rows of samples begin. */
  from: number;
  before: Float64Array;
  after: Float64Array;
}

export interface WrittenPart extends Part {
  file: ListedFile;
  md5: string | undefined;
  repairs: number;
  survey: Survey;
  closeUps: CloseUp[];
}

function* blocksOf({ start, end }: Span): Generator<Span> {
  for (let at = start; at < end; at += BLOCK_FRAMES)
    yield { start: at, end: Math.min(end, at + BLOCK_FRAMES) };
}

async function readRestored(
  { library, dossier, master }: Work,
  span: Span,
  survey?: Survey,
): Promise<Float64Array[]> {
  const channels = await master.read(span.start, spanLength(span));
  const patches = readPatches(library, dossier.restoration.id, span);
  survey?.addOriginal(span.start, channels, patches);
  applyPatches(channels, span.start, patches);
  survey?.addRestored(span.start, channels);
  return channels;
}

function sameSamples(a: Float64Array, b: Float64Array): boolean {
  for (let t = 0; t < a.length; t++) if (a[t] !== b[t] && !Object.is(a[t], b[t])) return false;
  return a.length === b.length;
}

async function checkSamples(work: Work, part: Part, exported: AudioSource): Promise<void> {
  for (const block of blocksOf(part)) {
    const [expected, found] = await Promise.all([
      readRestored(work, block),
      exported.read(block.start - part.start, spanLength(block)),
    ]);
    work.advance(spanLength(block));
    if (expected.every((samples, channel) => sameSamples(samples, found[channel]))) continue;
    checkUnchanged(work.library, work.dossier);
    throw new RunoutError("io", `${part.name}: it did not read back as it was written. Check the disk.`);
  }
}

/** Counts the repairs, and marks them if that was asked for and there is room. */
async function markersAndRepairs(work: Work, part: Part): Promise<{ markers: Marker[]; repairs: number }> {
  const { library, dossier, master } = work;
  const markers = markersFor(part, master.info.metadata);
  const marks: Marker[] = [];
  let repairs = 0;
  for (const alarms of alarmsIn(library, dossier, part)) {
    for (const alarm of alarms.filter(isActive)) {
      if (++repairs > MAX_MARKERS || !dossier.options.markRepairs) continue;
      const { start, end } = withinPart(alarm, part);
      marks.push({ position: start, length: end - start, name: alarmLabelText(alarm, master.info) });
    }
    await new Promise(setImmediate);
  }
  const fits = markers.length + repairs <= MAX_MARKERS;
  if (!fits && dossier.options.markRepairs) {
    work.warn(`${part.name} has too many repairs to mark in the audio. Its label file lists them all.`);
  }
  return { markers: [...markers, ...(fits ? marks : [])].sort((a, b) => a.position - b.position), repairs };
}

async function closeUpOf(work: Work, part: Part, repair: LargeRepair): Promise<CloseUp> {
  const margin = Math.max(msToSamples(CLOSE_UP_MARGIN_MS, work.master.info.sampleRate), spanLength(repair));
  const span = intersection(widened(repair, margin), part);
  const before = await work.master.read(span.start, spanLength(span));
  const after = await readRestored(work, span);
  return { ...repair, from: span.start, before: before[repair.channel], after: after[repair.channel] };
}

export async function writePart(work: Work, part: Part): Promise<WrittenPart> {
  const { dossier, master } = work;
  const { metadata, sampleRate } = master.info;
  const path = join(work.folder, part.name);
  const { markers, repairs } = await markersAndRepairs(work, part);
  const survey = new Survey(part, msToSamples(4 * CLOSE_UP_MARGIN_MS, sampleRate));
  const writer = await createAudio(path, {
    format: master.info,
    frames: spanLength(part),
    source: master,
    sourceStart: part.start,
    tags: tagsFor(dossier, part, metadata),
    bext: bextFor(dossier, part, metadata),
    markers,
    md5: true,
  });
  try {
    for (const block of blocksOf(part)) {
      await writer.write(await readRestored(work, block, survey));
      work.advance(spanLength(block));
    }
    await writer.finish({ history: historyFor(dossier, part, repairs) });
  } finally {
    await writer.abort();
  }
  for (const warning of writer.warnings) work.warn(warning);
  const exported = await openAudio(path);
  await checkSamples(work, part, exported).finally(() => exported.close());
  const closeUps = await Promise.all(survey.largest.map((repair) => closeUpOf(work, part, repair)));
  const file = await listFile(work.folder, part.name);
  return { ...part, file, md5: exported.info.metadata.md5, repairs, survey, closeUps };
}
