/** A fingerprint names the samples of a stretch of a rendition, however they are stored. Approvals hold one. */
import type { Patch, Span } from "../../contract/alarm.ts";
import { patchesWithin } from "../patches.ts";
import { pageAt, spanOfPage } from "./page.ts";
import { spellPage } from "./plain-page.ts";

/** In lower-case hexadecimal. */
export type Sha256 = (data: Uint8Array | string) => string;

/** Of the patches in `cut`, a part of the page. Empty where there are none. */
export function digestOfPage(
  sha256: Sha256,
  page: number,
  patches: Patch[],
  cut: Span = spanOfPage(page),
): string {
  const spelling = spellPage(page, patchesWithin(patches, cut));
  return spelling ? sha256(spelling) : "";
}

/** The pages at a span's ends, which also hold its neighbours' samples. */
export const edgePagesOf = ({ start, end }: Span): number[] => [...new Set([pageAt(start), pageAt(end - 1)])];

export interface Digests {
  /** Of the span's own part of each of its edge pages. */
  edges: string[];
  /** Of those between that have patches, in order, each as "page:DIGEST" in upper case, joined by commas. */
  inner: string;
}

export function fingerprintOf(
  sha256: Sha256,
  masterSha256: string,
  span: Span,
  { edges, inner }: Digests,
): string {
  return sha256([masterSha256, span.start, span.end, ...edges, inner].join(" "));
}
