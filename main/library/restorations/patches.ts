/** A restoration's patches in the database, and the fingerprint of the samples that they make. */
import { createHash } from "node:crypto";
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { Library } from "../library.ts";
import { decodePage, encodePage, pageAt, pagesOf, patchesWithin, samplesInPage } from "./patch-pages.ts";

const IN_PAGES = "FROM patchPages WHERE restorationId = ? AND page BETWEEN ? AND ? ORDER BY page";

export const checksumOfPage = (data: Buffer): Buffer => createHash("sha256").update(data).digest();

export function readPage({ store }: Library, restorationId: number, page: number): Buffer | null {
  return store.value<Buffer>(`SELECT data ${IN_PAGES}`, restorationId, page, page) ?? null;
}

/** Returns what the page held before. */
export function swapPage(
  library: Library,
  restorationId: number,
  page: number,
  data: Buffer | null,
): Buffer | null {
  const { store } = library;
  const before = readPage(library, restorationId, page);
  store.run("DELETE FROM patchPages WHERE restorationId = ? AND page = ?", restorationId, page);
  if (data) store.insert("patchPages", { restorationId, page, sha256: checksumOfPage(data), data });
  const growth = samplesInPage(data) - samplesInPage(before);
  store.run(
    "UPDATE restorations SET repairedSamples = repairedSamples + ? WHERE id = ?",
    growth,
    restorationId,
  );
  return before;
}

/** Adds patches, all inside `span`, to a restoration that has none there. */
export function appendPatches(library: Library, restorationId: number, span: Span, patches: Patch[]): void {
  for (const page of pagesOf(span)) {
    const data = encodePage(page, [...decodePage(page, readPage(library, restorationId, page)), ...patches]);
    if (data) swapPage(library, restorationId, page, data);
  }
}

/** Cut to the span. A patch that crosses from one page to the next comes as two. */
export function readPatches({ store }: Library, restorationId: number, span: Span): Patch[] {
  return store
    .all<{ page: number; data: Buffer }>(
      `SELECT page, data ${IN_PAGES}`,
      restorationId,
      pageAt(span.start),
      pageAt(span.end - 1),
    )
    .flatMap(({ page, data }) => decodePage(page, data, span));
}

/** Equal for two restorations of a master only if their samples in the span are. */
export function fingerprintOf(
  library: Library,
  masterSha256: string,
  restorationId: number,
  span: Span,
): string {
  const hash = createHash("sha256").update(`${masterSha256} ${span.start} ${span.end}`);
  const [first, last] = [pageAt(span.start), pageAt(span.end - 1)];
  // The pages at either end also hold the neighbours' samples, which must not count.
  for (const page of new Set([first, last])) {
    const patches = decodePage(page, readPage(library, restorationId, page));
    const data = encodePage(page, patchesWithin(patches, span));
    hash.update(` ${data ? checksumOfPage(data).toString("hex") : ""}`);
  }
  const inner = library.store.value<string | null>(
    `SELECT group_concat(entry) FROM (SELECT page || ':' || hex(sha256) AS entry ${IN_PAGES})`,
    restorationId,
    first + 1,
    last - 1,
  );
  return hash.update(` ${inner ?? ""}`).digest("hex");
}
