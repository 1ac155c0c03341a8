/** All that the library knows of a recording at one moment, and the check that it still holds. */
import type { Source } from "../../shared/contract/api/catalogue.ts";
import type { ExportOptions } from "../../shared/contract/api/delivery.ts";
import type { FixityCheck } from "../../shared/contract/api/recordings.ts";
import type { Restoration } from "../../shared/contract/api/restorations.ts";
import type { Review, Track } from "../../shared/contract/api/review.ts";
import { RunoutError } from "../../shared/errors.ts";
import { renditionOf } from "../library/audio.ts";
import { nameOf } from "../library/catalogue/named-records.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { getSource } from "../library/catalogue/sources.ts";
import { atOneMoment, keptFinishOf } from "../library/exports.ts";
import { type KeptFinish, stampOf } from "../library/finish/stored.ts";
import type { StoredRendition } from "../library/layers/stored-rendition.ts";
import type { Library } from "../library/library.ts";
import { listFixityChecks } from "../library/masters/masters.ts";
import { getRestoration } from "../library/restorations/restorations.ts";
import { isOfPresentSamples, listReviews, listTracks } from "../library/review/tracks.ts";
import { type Plan, planExport } from "./plan.ts";

export interface PastReview extends Review {
  /** Null once the version that was heard has been deleted. */
  version: number | null;
  /** Its stretch still has the samples and the finish that were heard, whatever the tracks are now. */
  isOfPresentSamples: boolean;
}

export interface Dossier extends Plan {
  options: ExportOptions;
  restoration: Restoration;
  rendition: StoredRendition;
  finish: KeptFinish;
  /** Those that are left out too. */
  tracks: Track[];
  /** Oldest first, of every version. */
  reviews: PastReview[];
  collection: string;
  source: Source | undefined;
  /** Oldest first. */
  fixityChecks: FixityCheck[];
  exportedAt: Date;
  exportedBy: string;
}

export function compileDossier(library: Library, id: number, options: ExportOptions): Dossier {
  return atOneMoment(library, () => {
    const plan = planExport(library, id, options);
    const { collectionId, sourceId, fileName } = plan.recording;
    const rendition = renditionOf(library, id);
    if (!rendition) throw new RunoutError("missing", `${fileName}: it has not been restored.`);
    return {
      ...{ ...plan, options, rendition },
      restoration: getRestoration(library, rendition.restoration.id),
      finish: keptFinishOf(library, id),
      tracks: listTracks(library, id),
      reviews: listReviews(library, id).map((review) => ({
        ...review,
        isOfPresentSamples: isOfPresentSamples(rendition, review),
      })),
      collection: collectionId ? nameOf(library, "collection", collectionId) : "",
      source: sourceId ? getSource(library, sourceId) : undefined,
      fixityChecks: listFixityChecks(library, id).reverse(),
      exportedAt: new Date(),
      exportedBy: library.person,
    };
  });
}

/**
 * The revision grows with undo too, so an edit that came and went while the audio was read is noticed.
 * A finish's stamp comes back with undo, so that of its plan is compared as well.
 */
export function checkUnchanged(
  library: Library,
  { recording, restoration, finish, tracks }: Dossier,
  plannedStamp = stampOf(finish),
): void {
  if (
    [plannedStamp, stampOf(keptFinishOf(library, recording.id))].some((stamp) => stamp !== stampOf(finish))
  ) {
    throw new RunoutError(
      "conflict",
      `${recording.fileName}: its finish was changed while it was being exported. Export it again.`,
    );
  }
  const state = (id: number | null, revision: number | undefined, all: Track[]): string =>
    JSON.stringify([id, revision, all.map(({ start, end, status }) => [start, end, status])]);
  const latest = atOneMoment(library, () =>
    state(
      getRecording(library, recording.id).restorationId,
      renditionOf(library, recording.id)?.restoration.revision,
      listTracks(library, recording.id),
    ),
  );
  if (latest === state(restoration.id, restoration.revision, tracks)) return;
  throw new RunoutError(
    "conflict",
    `${recording.fileName}: it was edited or reviewed while it was being exported. Export it again.`,
  );
}
