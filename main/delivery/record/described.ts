/** An export as PREMIS and the report describe it: the stories of its files, told once each. */
import type { ChannelSpan } from "../../../shared/contract/alarm.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import type { AudioInfo } from "../../../shared/contract/audio.ts";
import { joinByChannel, overlaps } from "../../../shared/engine/basics/spans.ts";
import type { PlannedFinish } from "../../../shared/engine/finish/plan.ts";
import type { ListedFile } from "../../../shared/formats/bagit.ts";
import type { Editor, Treatment } from "../../../shared/rendition/story.ts";
import type { Dossier, PastReview } from "../dossier.ts";
import type { PartSpots } from "../copies/spots.ts";
import type { WrittenFile, WrittenPart } from "../copies/work.ts";

export interface Package extends Dossier {
  master: AudioInfo;
  planned: PlannedFinish | undefined;
  written: WrittenPart[];
  /** The files of all those parts. */
  audio: WrittenFile[];
  /** The tracks that the trim leaves empty. */
  emptied: Track[];
  /** The alarm lists, the template sets and the cue sheets. */
  companions: ListedFile[];
  spots: PartSpots[];
  warnings: string[];
}

export const filesOf = (parts: WrittenPart[]): WrittenFile[] => parts.flatMap(({ files }) => files);

/** The places, among the finish's pieces, of the tracks that have a finished copy. */
export function finishedPieces({ tracks, audio }: Package): number[] {
  const finished = new Set(
    audio.flatMap((file) => (file.copy.hasFinish ? file.tracks.map(({ id }) => id) : [])),
  );
  return tracks.flatMap(({ id }, index) => (finished.has(id) ? index : []));
}

/** With the parts that it concerns. */
export type Shared<T> = T & { parts: WrittenPart[] };

function gathered<T>(
  written: WrittenPart[],
  itemsOf: (part: WrittenPart) => T[],
  isSame: (a: T, b: T) => boolean,
  merged: (a: T, b: T) => Partial<T>,
): Shared<T>[] {
  const all: Shared<T>[] = [];
  for (const part of written) {
    for (const item of itemsOf(part)) {
      const known = all.find((other) => isSame(other, item));
      if (known) Object.assign(known, merged(known, item), { parts: [...known.parts, part] });
      else all.push({ ...item, parts: [part] });
    }
  }
  return all;
}

export function treatmentsOf({ written }: Package): Shared<Treatment>[] {
  return gathered<Treatment>(
    written,
    ({ story }) => story.treatments,
    (a, b) => a.kind === b.kind && a.recipe === b.recipe && JSON.stringify(a.by) === JSON.stringify(b.by),
    (a, b) => ({ stretches: joinByChannel([...a.stretches, ...b.stretches]) }),
  );
}

export function protectionsOf({ written }: Package): ChannelSpan[] {
  return joinByChannel(written.flatMap(({ story }) => story.protections));
}

export function reviewsOf({ written, reviews }: Package): Shared<PastReview>[] {
  return reviews
    .map((review) => ({ ...review, parts: written.filter((part) => overlaps(part, review)) }))
    .filter(({ parts }) => parts.length > 0);
}

/** Once for each part, as what a person did is counted by the part. */
export function editorsOf({ written }: Package): (Editor & { part: WrittenPart })[] {
  return written.flatMap((part) => part.story.editors.map((editor) => ({ ...editor, part })));
}
