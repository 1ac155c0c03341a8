/** Tries repairs of a spot without storing them, and examines each result as the side itself was. */
import type { Patch, Span } from "../../../shared/contract/alarm.ts";
import type { Edit } from "../../../shared/contract/api/restorations.ts";
import type { Spot } from "../../../shared/contract/spots.ts";
import { msToSamples } from "../../../shared/engine/basics/block.ts";
import { intersection, overlaps, widened } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { fromDecibels } from "../../../shared/evaluation/peaq/bands.ts";
import { patchesWithin, spanOfPatch } from "../../../shared/rendition/patches.ts";
import type { Patched } from "../../../shared/rendition/rendition.ts";
import { gapsIn, repairGaps } from "../../../shared/rendition/repair.ts";
import type { AudioReader } from "../../audio/reader.ts";
import { examineTiles } from "../../workers/spots.ts";
import { Draft } from "../edits/draft.ts";
import { draftEdits } from "../edits/edits.ts";
import type { Library } from "../library.ts";
import { sideOf } from "./examine.ts";
import type { FoundSpot } from "./spots.ts";

/** Round the spot: a repair is judged by what is heard this near, its own harm included. */
const JUDGED_MS = 150;
/** A more drastic repair must leave this many times less than a gentler one. */
const WORTH_MORE = 2;
/** A repair must take away this share of the spot's power. */
const LEAST_GAIN = 0.25;

/** The gentlest of the candidates that leave least to be heard. Nothing if none helps. */
export async function bestRepair(
  library: Library,
  { rendition, spot }: FoundSpot,
  candidates: Edit[][],
  master: AudioReader,
  signal?: AbortSignal,
): Promise<Edit[] | undefined> {
  const workers = library.workers("requests");
  const judged: Span = intersection(
    widened(spot, msToSamples(JUDGED_MS, master.info.sampleRate)),
    rendition.whole,
  );

  /** A fill is a guess, and may be listed as one, but it is the only remedy for a dropout. */
  const counts = ({ focus, cause }: Spot): boolean =>
    spot.cause === "dropout" ? cause === "dropout" && overlaps(focus, spot.focus) : overlaps(focus, judged);

  /** The audibility of the spots there, added as powers. */
  async function heardAfter(edits: Edit[]): Promise<number> {
    const draft = new Draft(library, rendition);
    await draftEdits(draft, edits, master, signal);
    const patches = edits.length > 0 ? await repairGaps(draft, gapsIn(draft, judged), master, workers) : [];
    const stays = (patch: Patch): boolean => edits.length === 0 || !overlaps(spanOfPatch(patch), judged);
    const patched: Patched = {
      patchesIn: (span, original) => [
        ...rendition.patchesIn(span, original).filter(stays),
        ...patchesWithin(patches, span),
      ],
    };
    let heard = 0;
    for await (const { spots } of examineTiles(workers, sideOf(draft, patched, master), [judged], signal))
      for (const each of spots) if (counts(each)) heard += fromDecibels(each.audibility);
    return heard;
  }

  const before = await heardAfter([]);
  const enough = before - LEAST_GAIN * Math.min(before, fromDecibels(spot.audibility));
  let best: { edits: Edit[]; heard: number } | undefined;
  for (const edits of candidates) {
    const heard = await heardAfter(edits).catch((error: unknown) => {
      if (error instanceof RunoutError && error.kind === "limit") return Infinity;
      throw error;
    });
    if (heard <= enough && (!best || WORTH_MORE * heard < best.heard)) best = { edits, heard };
    if (best?.heard === 0) break;
  }
  return best?.edits;
}
