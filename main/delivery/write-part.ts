/** Writes one audio file, then reads it back to prove that it holds the restoration's samples. */
import { join } from "node:path";
import type { Patch, Span } from "../../shared/contract/alarm.ts";
import type { AudioSource, Marker } from "../../shared/contract/audio.ts";
import { msToSamples } from "../../shared/engine/basics/block.ts";
import { intersection, spanLength, widened } from "../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../shared/errors.ts";
import { alarmLabelText } from "../../shared/formats/alarm-labels.ts";
import type { ListedFile } from "../../shared/formats/bagit.ts";
import { createAudio } from "../audio/create-audio.ts";
import { MAX_MARKERS } from "../audio/limits.ts";
import { openAudio } from "../audio/open-audio.ts";
import type { AudioReader } from "../audio/reader.ts";
import type { Library } from "../library/library.ts";
import { checkUnchanged, type Dossier } from "./dossier.ts";
import { bextFor, markersFor, tagsFor } from "./record/embedded.ts";
import { listFile } from "./listed-files.ts";
import type { Part } from "./plan.ts";
import { type LargeRepair, Survey } from "./survey.ts";
import { sameSamples } from "../../shared/rendition/patches.ts";
import { isRepair, openRendition } from "../../shared/rendition/rendition.ts";
import { alarmsByPage, type Story, storyOf } from "../../shared/rendition/story.ts";
import { Breather } from "../library/in-slices.ts";
import { withinPart } from "./record/alarm-lists.ts";
import { codingHistoryOf } from "./record/coding-history.ts";

/** Small enough that other requests are answered between two. */
const BLOCK_FRAMES = 2 ** 16;
const CLOSE_UP_MARGIN_MS = 2.5;

export interface Work {
  library: Library;
  dossier: Dossier;
  master: AudioReader;
  /** The partial folder. */
  folder: string;
  /** Told of every block that is written, checked or repaired afresh. Throws if the export has been stopped. */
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
  story: Story;
  survey: Survey;
  closeUps: CloseUp[];
}

function* blocksOf({ start, end }: Span): Generator<Span> {
  for (let at = start; at < end; at += BLOCK_FRAMES)
    yield { start: at, end: Math.min(end, at + BLOCK_FRAMES) };
}

function readRestored(
  { dossier: { rendition }, master }: Work,
  span: Span,
  survey?: Survey,
): Promise<Float64Array[]> {
  const watched = {
    patchesIn(wanted: Span, original: Float64Array[]): Patch[] {
      const patches = rendition.patchesIn(wanted, original);
      survey?.addOriginal(wanted.start, original, patches);
      return patches;
    },
  };
  return openRendition(watched, master).read(span.start, spanLength(span));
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

/** With one for each repair, if that was asked for and there is room. */
async function markersOf({ dossier, master, warn }: Work, part: Part): Promise<Marker[]> {
  const { rendition, options } = dossier;
  const markers = markersFor(part, master.info.metadata);
  const marks: Marker[] = [];
  const { breathe } = new Breather();
  for (const alarms of options.markRepairs ? alarmsByPage(rendition, part) : []) {
    for (const alarm of alarms.filter((each) => isRepair(rendition, each))) {
      const { start, end } = withinPart(alarm, part);
      marks.push({ position: start, length: end - start, name: alarmLabelText(alarm, master.info) });
    }
    if (markers.length + marks.length > MAX_MARKERS) {
      warn(`${part.name} has too many repairs to mark in the audio. Its label file lists them all.`);
      marks.length = 0;
      break;
    }
    await breathe();
  }
  return [...markers, ...marks].sort((a, b) => a.position - b.position);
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
  const story = await storyOf(dossier.rendition, part, new Breather().breathe);
  const survey = new Survey(part, msToSamples(4 * CLOSE_UP_MARGIN_MS, sampleRate));
  const writer = await createAudio(path, {
    format: master.info,
    frames: spanLength(part),
    source: master,
    sourceStart: part.start,
    tags: tagsFor(dossier, part, metadata),
    bext: bextFor(dossier, part, metadata),
    markers: await markersOf(work, part),
    history: [codingHistoryOf(dossier, part, story)],
    md5: true,
  });
  try {
    for (const block of blocksOf(part)) {
      const restored = await readRestored(work, block, survey);
      survey.addRestored(block.start, restored);
      await writer.write(restored);
      work.advance(spanLength(block));
    }
    await writer.finish();
  } finally {
    await writer.abort();
  }
  for (const warning of writer.warnings) work.warn(warning);
  const exported = await openAudio(path);
  await checkSamples(work, part, exported).finally(() => exported.close());
  const closeUps = await Promise.all(survey.largest.map((repair) => closeUpOf(work, part, repair)));
  const file = await listFile(work.folder, part.name);
  return { ...part, file, md5: exported.info.metadata.md5, story, survey, closeUps };
}
