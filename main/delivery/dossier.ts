/** All that the library knows of a recording at one moment, and the checks that it still holds. */
import type { Source } from "../../shared/contract/api/catalogue.ts";
import type { ExportOptions } from "../../shared/contract/api/delivery.ts";
import type { FixityCheck } from "../../shared/contract/api/recordings.ts";
import type { Restoration } from "../../shared/contract/api/restorations.ts";
import type { Track } from "../../shared/contract/api/review.ts";
import { RunoutError } from "../../shared/errors.ts";
import { found } from "../library/database/store.ts";
import type { Library } from "../library/library.ts";
import { listFixityChecks } from "../library/masters/masters.ts";
import { nameOf } from "../library/catalogue/named-records.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { checksumOfPage, fingerprintOf } from "../library/restorations/patches.ts";
import { getRestoration } from "../library/restorations/restorations.ts";
import { listTracks } from "../library/review/tracks.ts";
import { getSource } from "../library/catalogue/sources.ts";
import { type Plan, planExport } from "./plan.ts";

export interface Dossier extends Plan {
  options: ExportOptions;
  restoration: Restoration;
  /** Of the exact version that was used. */
  templateSetSha256: string | undefined;
  /** Those that are left out too. */
  tracks: Track[];
  collection: string;
  source: Source | undefined;
  /** Oldest first. */
  fixityChecks: FixityCheck[];
  /** Who has edited this version or, as edits carry over, an earlier one. */
  editors: { person: string; steps: number; lastAt: string }[];
  /** Alarms that a person made, altered or removed. */
  editedAlarms: number;
  exportedAt: Date;
  exportedBy: string;
}

export function compileDossier(library: Library, id: number, options: ExportOptions): Dossier {
  const { store } = library;
  return store.read(() => {
    const plan = planExport(library, id, options);
    const { restorationId, collectionId, sourceId } = plan.recording;
    const restoration = getRestoration(
      library,
      found(restorationId ?? undefined, "restoration of recording", id),
    );
    const { templateSet } = restoration;
    return {
      ...plan,
      options,
      restoration,
      templateSetSha256: store.value<string>(
        "SELECT sha256 FROM templateVersions WHERE templateSetId = ? AND version = ?",
        templateSet?.id ?? null,
        templateSet?.version ?? null,
      ),
      tracks: listTracks(library, id),
      collection: collectionId ? nameOf(library, "collection", collectionId) : "",
      source: sourceId ? getSource(library, sourceId) : undefined,
      fixityChecks: listFixityChecks(library, id).reverse(),
      editors: store.all(
        `SELECT person, count(*) AS steps, max(at) AS lastAt FROM history WHERE recordingId = ?
         AND action = 'alarms.edited' AND details ->> '$.restorationId' <= ? GROUP BY person`,
        id,
        restoration.id,
      ),
      editedAlarms: store.count("alarms WHERE restorationId = ? AND edited", restoration.id),
      exportedAt: new Date(),
      exportedBy: library.person,
    };
  });
}

/** A review names the stored repairs by their checksums, so both links of that chain are checked. */
export function checkRepairsIntact(library: Library, { recording, restoration, parts }: Dossier): void {
  const { store } = library;
  const pages = store.values<number>("SELECT page FROM patchPages WHERE restorationId = ?", restoration.id);
  const pagesIntact = pages.every((page) => {
    const sql = "SELECT sha256, data FROM patchPages WHERE restorationId = ? AND page = ?";
    const row = store.get<{ sha256: Buffer; data: Buffer }>(sql, restoration.id, page);
    return row && checksumOfPage(row.data).equals(row.sha256);
  });
  const approved = parts.flatMap(({ tracks }) => tracks).filter(({ status }) => status === "approved");
  const asReviewed = (track: Track): boolean =>
    fingerprintOf(library, recording.sha256, restoration.id, track) === track.review?.fingerprint;
  if (pagesIntact && approved.every(asReviewed)) return;
  throw new RunoutError(
    "malformed",
    `${recording.fileName}: its stored repairs do not match their checksums. Restore it again, or restore the library from a backup.`,
  );
}

/** The revision grows with undo too, so an edit that came and went while the audio was read is noticed. */
export function checkUnchanged(library: Library, { recording, restoration, tracks }: Dossier): void {
  const state = (id: number | null, revision: number, all: Track[]): string =>
    JSON.stringify([id, revision, all.map(({ start, end, status }) => [start, end, status])]);
  const latest = library.store.read(() =>
    state(
      getRecording(library, recording.id).restorationId,
      getRestoration(library, restoration.id).revision,
      listTracks(library, recording.id),
    ),
  );
  if (latest === state(restoration.id, restoration.revision, tracks)) return;
  throw new RunoutError(
    "conflict",
    `${recording.fileName}: it was edited or reviewed while it was being exported. Export it again.`,
  );
}
