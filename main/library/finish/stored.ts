/** Each change of a recording's finish is a new row. The recording, its undo steps and its reviews point at them. */
import type { StoredFinish } from "../../../shared/contract/api/finish.ts";
import { type Finish, NO_FINISH } from "../../../shared/contract/finish.ts";
import type { TrackSpan } from "../../../shared/engine/finish/pieces.ts";
import { NEWEST_REVISIONS } from "../../../shared/engine/finish/revisions.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { finishedFingerprint, type PinnedFinish } from "../../../shared/rendition/finish.ts";
import type { MasterIdentity } from "../../../shared/rendition/rendition.ts";
import { sha256 } from "../../files/checksum.ts";
import { found, type Store } from "../database/store.ts";
import type { Library } from "../library.ts";

export interface KeptFinish extends PinnedFinish, Pick<StoredFinish, "by" | "at"> {
  /** Null for that of a recording which has never had one. */
  id: number | null;
  /** It came with a source or a preset, and no person has changed it. */
  isInherited: boolean;
}

interface FinishRow {
  generation: number;
  finish: string;
  checksum: string;
  inherited: number;
  createdBy: string;
  createdAt: string;
}

const NEVER_SET: KeptFinish = {
  ...NO_FINISH,
  ...{ id: null, revisions: NEWEST_REVISIONS, generation: 0, isInherited: true, by: null, at: null },
};

const checksumOf = (generation: number, finish: string): string => sha256(`${generation}\n${finish}`);

export function damagedFinish(store: Store, recordingId: number, what: string): RunoutError {
  const name = store.value<string>("SELECT fileName FROM recordings WHERE id = ?", recordingId);
  return new RunoutError("malformed", `${name}: ${what} is damaged. Restore the library from a backup.`);
}

export function finishWithId(store: Store, recordingId: number, id: number | null): KeptFinish {
  if (id === null) return NEVER_SET;
  const row = store.get<FinishRow>("SELECT * FROM finishes WHERE id = ?", id);
  if (!row || row.checksum !== checksumOf(row.generation, row.finish))
    throw damagedFinish(store, recordingId, "its stored finish");
  const { generation, inherited, createdBy: by, createdAt: at } = row;
  return { ...JSON.parse(row.finish), id, generation, isInherited: inherited === 1, by, at };
}

export function finishOf(store: Store, recordingId: number): KeptFinish {
  const id = store.value<number | null>("SELECT finishId FROM recordings WHERE id = ?", recordingId);
  return finishWithId(store, recordingId, found(id, "recording", recordingId));
}

export function insertFinish(store: Store, recordingId: number, kept: Omit<KeptFinish, "id">): KeptFinish {
  const { settings, bypassed, trims, revisions, generation } = kept;
  const finish = JSON.stringify({ settings, bypassed, trims, revisions });
  const id = store.insert("finishes", {
    ...{ recordingId, generation, finish, checksum: checksumOf(generation, finish) },
    ...{ inherited: Number(kept.isInherited), createdBy: kept.by, createdAt: kept.at },
  });
  return { ...kept, id };
}

/** One that neither an approval nor a step to undo can name. */
export function nextGeneration(store: Store, recordingId: number): number {
  const sql = `SELECT max(generation) FROM (SELECT generation FROM finishes WHERE recordingId = @recordingId
    UNION ALL SELECT generation FROM findings WHERE recordingId = @recordingId)`;
  return (store.value<number | null>(sql, { recordingId }) ?? 0) + 1;
}

export const stampOf = ({ id }: KeptFinish): string => String(id ?? 0);

/** Without the trims of tracks that have since been removed, which undo may bring back. */
export function asSet(store: Store, recordingId: number, { settings, bypassed, trims }: Finish): Finish {
  const present = store.values<number>("SELECT id FROM tracks WHERE recordingId = ?", recordingId);
  return { settings, bypassed, trims: trims.filter(({ trackId }) => present.includes(trackId)) };
}

export function getFinish({ store }: Library, recordingId: number): StoredFinish {
  const kept = finishOf(store, recordingId);
  return { ...asSet(store, recordingId, kept), stamp: stampOf(kept), by: kept.by, at: kept.at };
}

/** `restored` is the fingerprint of the track's restored samples, where that is known. */
export function fingerprintWith(
  finish: PinnedFinish,
  restored: string | null,
  track: TrackSpan,
  master: Pick<MasterIdentity, "frames" | "sampleRate">,
): string | null {
  return restored && finishedFingerprint(sha256, restored, finish, track, master);
}

/** Those that nothing points at any more, and what only they had learned. Call it in a transaction. */
export function deleteUnusedFinishes(store: Store, recordingId: number): void {
  const named = (table: string): string =>
    `SELECT finishId FROM ${table} WHERE recordingId = @recordingId AND finishId NOT NULL`;
  store.run(
    `DELETE FROM finishes WHERE recordingId = @recordingId AND id NOT IN (${named("steps")} UNION ${named("reviews")}
       UNION SELECT coalesce(finishId, 0) FROM recordings WHERE id = @recordingId)`,
    { recordingId },
  );
  store.run(
    `DELETE FROM findings WHERE recordingId = @recordingId AND generation > 0
     AND generation NOT IN (SELECT generation FROM finishes WHERE recordingId = @recordingId)`,
    { recordingId },
  );
}
