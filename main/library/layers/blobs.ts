/** The bytes of layers. Equal ones are stored once for a recording, and each is checked whenever it is read. */
import { sha256 } from "../../files/checksum.ts";
import type { Store } from "../database/store.ts";

export const checksumOfBlob = (data: Uint8Array): Buffer => Buffer.from(sha256(data), "hex");

/** Nothing if it is damaged, or gone. */
export function readBlob(store: Store, id: number): Buffer | undefined {
  const row = store.get<{ checksum: Buffer; data: Buffer }>(
    "SELECT checksum, data FROM blobs WHERE id = ?",
    id,
  );
  return row && checksumOfBlob(row.data).equals(row.checksum) ? row.data : undefined;
}

/** Returns its id. Bytes that were checksummed earlier bring that `checksum`, so that damage since then stays known. */
export function putBlob(
  store: Store,
  recordingId: number,
  data: Uint8Array,
  checksum: Buffer = checksumOfBlob(data),
): number {
  const id = store.value<number>(
    "SELECT id FROM blobs WHERE recordingId = ? AND checksum = ?",
    recordingId,
    checksum,
  );
  if (id === undefined) return store.insert("blobs", { recordingId, checksum, data });
  if (!readBlob(store, id)) store.update("blobs", id, { data });
  return id;
}

/** Puts back a damaged blob's bytes, if these are they. */
export function healBlob(store: Store, id: number, data: Uint8Array): void {
  store.run("UPDATE blobs SET data = ? WHERE id = ? AND checksum = ?", data, id, checksumOfBlob(data));
}

const UNUSED = `NOT EXISTS (SELECT 1 FROM layers WHERE alarmsId = blobs.id)
  AND NOT EXISTS (SELECT 1 FROM layers WHERE patchesId = blobs.id)`;

export function deleteBlobIfUnused(store: Store, id: number | null): void {
  if (id !== null) store.run(`DELETE FROM blobs WHERE id = ? AND ${UNUSED}`, id);
}

export function unusedBlobs(store: Store, recordingId: number): number[] {
  return store.values(`SELECT id FROM blobs WHERE recordingId = ? AND ${UNUSED}`, recordingId);
}
