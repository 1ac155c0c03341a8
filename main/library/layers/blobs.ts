/** The bytes of layers. Equal ones are stored once for a recording, and each is checked whenever it is read. */
import { hash } from "node:crypto";
import type { Store } from "../database/store.ts";

export const checksumOfBlob = (data: Uint8Array): Buffer => hash("sha256", data, "buffer");

export interface Blob {
  checksum: Buffer;
  data: Buffer;
}

export const isIntact = ({ checksum, data }: Blob): boolean => checksumOfBlob(data).equals(checksum);

/** Nothing if it is damaged, or gone. */
export function readBlob(store: Store, id: number): Buffer | undefined {
  const row = store.get<Blob>("SELECT checksum, data FROM blobs WHERE id = ?", id);
  return row && isIntact(row) ? row.data : undefined;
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
