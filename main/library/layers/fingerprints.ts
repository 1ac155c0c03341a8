/** Fingerprints of stored renditions. Only part of a page needs samples for its digest, and so may need the master. */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { digestOfPage, edgePagesOf, fingerprintOf } from "../../../shared/rendition/pages/fingerprint.ts";
import { PAGE_FRAMES, pageAt, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import { type Excerpt, visibleLayers } from "../../../shared/rendition/pages/patch-layer.ts";
import { sha256 } from "../../files/checksum.ts";
import type { Store } from "../database/store.ts";
import { type Edge, insertEdge, IS_LIVE } from "./layers.ts";
import { publishedRows } from "./rows.ts";
import { StoredRendition } from "./stored-rendition.ts";
import { RunoutError } from "../../../shared/errors.ts";

export async function readPage(master: AudioSource, page: number): Promise<Excerpt> {
  const { start } = spanOfPage(page);
  return { start, channels: await master.read(start, PAGE_FRAMES) };
}

export const spanOfExcerpt = ({ start, channels }: Excerpt): Span => ({
  start,
  end: start + channels[0].length,
});

export const patchesOfPage = (rendition: StoredRendition, page: Excerpt): Patch[] =>
  rendition.patchesIn(spanOfExcerpt(page), page.channels);

/** The parts that spans cut from a page, unless they take all of it. */
function cutsOf(spans: Span[], page: number, frames: number): Span[] {
  const whole = intersection(spanOfPage(page), { start: 0, end: frames });
  return spans
    .map((span) => intersection(span, whole))
    .filter((cut) => spanLength(cut) > 0 && spanLength(cut) < spanLength(whole));
}

export function edgesOf(
  page: number,
  patches: Patch[],
  pageDigest: string,
  spans: Span[],
  frames: number,
): Edge[] {
  if (!pageDigest) return [];
  return cutsOf(spans, page, frames).map((cut) => ({
    ...cut,
    pageDigest,
    digest: digestOfPage(sha256, page, patches, cut),
  }));
}

export function trackSpansOf(store: Store, recordingId: number): Span[] {
  return store.all(`SELECT start, "end" FROM tracks WHERE recordingId = ?`, recordingId);
}

export function keptEdge(
  { store, restoration }: StoredRendition,
  cut: Span,
  pageDigest: string,
): string | undefined {
  const sql = `SELECT digest FROM edges WHERE recordingId = ? AND start = ? AND "end" = ? AND pageDigest = ?`;
  return store.value<string>(sql, restoration.recordingId, cut.start, cut.end, pageDigest);
}

export function forgetEdges(store: Store, recordingId: number, pageDigest: string): void {
  store.run("DELETE FROM edges WHERE recordingId = ? AND pageDigest = ?", recordingId, pageDigest);
}

function digestOfEdge(rendition: StoredRendition, page: number, span: Span): string | undefined {
  const layers = visibleLayers(rendition.layersIn(page));
  const pageDigest = layers.at(-1)?.digest ?? "";
  const [cut] = cutsOf([span], page, rendition.master.frames);
  if (!cut || !pageDigest) return pageDigest;
  const needsMaster = layers.some(({ plain, patchesId }) => !plain && patchesId !== null);
  return (
    keptEdge(rendition, cut, pageDigest) ??
    (needsMaster ? undefined : digestOfPage(sha256, page, rendition.patchesIn(cut, [])))
  );
}

/** Null until `learnEdges` has seen the span with the master at hand. */
export function storedFingerprint(rendition: StoredRendition, span: Span): string | null {
  const edges = edgePagesOf(span).map((page) => digestOfEdge(rendition, page, span));
  if (!edges.every((digest) => digest !== undefined)) return null;
  const inner = rendition.digestsIn(pageAt(span.start) + 1, pageAt(span.end - 1) - 1);
  return fingerprintOf(sha256, rendition.master.sha256, span, { edges, inner });
}

/** Lets every version, at every step of its undo history, be fingerprinted in these spans without the master. */
export async function learnEdges(
  store: Store,
  recordingId: number,
  spans: Span[],
  master: AudioSource,
): Promise<void> {
  const { frames } = master.info;
  const versions = publishedRows(store, recordingId).map((row) => new StoredRendition(store, row));
  for (const page of new Set(spans.flatMap(edgePagesOf))) {
    const cuts = cutsOf(spans, page, frames);
    let excerpt: Excerpt | undefined;
    for (const version of versions) {
      const layers = store.all<{ stepId: number; digest: string }>(
        `SELECT stepId, digest FROM layers JOIN steps ON steps.id = stepId
         WHERE layers.restorationId = ? AND page = ? AND digest != '' AND ${IS_LIVE}`,
        version.restoration.id,
        page,
      );
      for (const { stepId, digest } of layers) {
        if (cuts.every((cut) => keptEdge(version, cut, digest) !== undefined)) continue;
        const patches = soundPatches(version.at(stepId), (excerpt ??= await readPage(master, page)), digest);
        if (!patches) continue;
        store.stage(() => {
          for (const edge of edgesOf(page, patches, digest, cuts, frames))
            insertEdge(store, recordingId, edge);
        });
      }
    }
  }
}

/** Nothing if the page is damaged, or does not have this digest. */
export function soundPatches(rendition: StoredRendition, page: Excerpt, digest: string): Patch[] | undefined {
  try {
    const patches = patchesOfPage(rendition, page);
    return digestOfPage(sha256, pageAt(page.start), patches) === digest ? patches : undefined;
  } catch (error) {
    if (error instanceof RunoutError && error.kind === "malformed") return undefined;
    throw error;
  }
}
