/** Writes the copies that hold the restoration's very samples, and surveys the repairs on the way. */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { intersection, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import { Timeline } from "../../../shared/engine/finish/output/timeline.ts";
import { openRendition } from "../../../shared/rendition/rendition.ts";
import { storyOf } from "../../../shared/rendition/story.ts";
import { Breather } from "../../library/in-slices.ts";
import type { Part } from "../plan.ts";
import { audioName } from "./copies.ts";
import { type CloseUp, type LargeRepair, Survey } from "./survey.ts";
import { blocksOf, type Work, type WrittenFile, type WrittenPart } from "./work.ts";
import { writeFile } from "./write-file.ts";

const CLOSE_UP_MARGIN_MS = 2.5;

async function readRestored(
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
  const restored = await openRendition(watched, master).read(span.start, spanLength(span));
  survey?.addRestored(span.start, restored);
  return restored;
}

async function closeUpOf(work: Work, part: Part, repair: LargeRepair): Promise<CloseUp> {
  const margin = Math.max(msToSamples(CLOSE_UP_MARGIN_MS, work.master.info.sampleRate), spanLength(repair));
  const span = intersection(widened(repair, margin), part);
  const before = await work.master.read(span.start, spanLength(span));
  const after = await readRestored(work, span);
  return { ...repair, from: span.start, before: before[repair.channel], after: after[repair.channel] };
}

/** The part is surveyed even if it has no exact copy. */
export async function writeExactCopies(work: Work, given: Part): Promise<WrittenPart> {
  const { dossier, master } = work;
  const { sampleRate, channels, sampleFormat } = master.info;
  const part = { ...given, story: await storyOf(dossier.rendition, given, new Breather().breathe) };
  const survey = new Survey(part, msToSamples(4 * CLOSE_UP_MARGIN_MS, sampleRate));
  const reader = (watcher?: Survey) => (start: number, frames: number) =>
    readRestored(work, { start: part.start + start, end: part.start + start + frames }, watcher);
  const info = { sampleRate, channels, sampleFormat, frames: spanLength(part) };
  const timeline = new Timeline<Span>([part], sampleRate, sampleRate);
  const files: WrittenFile[] = [];
  for (const copy of dossier.copies.filter(({ isExact }) => isExact)) {
    const file = { part, copy, name: audioName(part.stem, copy), tracks: part.tracks, info, timeline };
    files.push(await writeFile(work, file, reader(), reader(files.length === 0 ? survey : undefined)));
  }
  for (const block of files.length === 0 ? blocksOf(part) : []) {
    await readRestored(work, block, survey);
    work.advance(spanLength(block));
  }
  const closeUps = await Promise.all(survey.largest.map((repair) => closeUpOf(work, part, repair)));
  return { ...part, files, survey, closeUps };
}
