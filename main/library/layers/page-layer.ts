/** Makes the layer that turns a page's patches into others. */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { digestOfPage } from "../../../shared/rendition/pages/fingerprint.ts";
import { pageAt } from "../../../shared/rendition/pages/page.ts";
import { encodeLayer, type Excerpt } from "../../../shared/rendition/pages/patch-layer.ts";
import { joinPatches, patchesWithin, samplesIn } from "../../../shared/rendition/patches.ts";
import { sha256 } from "../../files/checksum.ts";
import { edgesOf, spanOfExcerpt } from "./fingerprints.ts";
import type { NewLayer } from "./layers.ts";

export type PatchChange = Pick<NewLayer, "patches" | "digest" | "samples" | "edges">;

/** `tracks` are those whose fingerprints will be wanted. */
export function patchChange(
  master: Excerpt,
  patches: { before: Patch[]; after: Patch[] },
  { sampleFormat, frames }: AudioSource["info"],
  tracks: Span[] = [],
): PatchChange {
  const page = pageAt(master.start);
  const after = joinPatches(patchesWithin(patches.after, spanOfExcerpt(master)));
  const digest = digestOfPage(sha256, page, after);
  return {
    patches: encodeLayer(page, { before: joinPatches(patches.before), after }, master, sampleFormat),
    digest,
    samples: samplesIn(after),
    edges: edgesOf(page, after, digest, tracks, frames),
  };
}
