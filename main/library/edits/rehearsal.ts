/** A thread's first repairs are several times slower than the rest, as its code is still being compiled. */
import { setTimeout } from "node:timers/promises";
import { pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import { gapsIn, repairGaps } from "../../../shared/rendition/repair.ts";
import { withMaster } from "../audio.ts";
import { patchesOfPage, readPage } from "../layers/fingerprints.ts";
import { patchChange } from "../layers/page-layer.ts";
import { publishedRow } from "../layers/rows.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";
import { Draft } from "./draft.ts";

/** The editor's first picture comes first. */
const DELAY_MS = 1000;

/** Repairs one alarm as the method found it and as a person would set it, and keeps neither. Never fails. */
export async function rehearseEdit(library: Library, restorationId: number): Promise<void> {
  await setTimeout(DELAY_MS, undefined, { ref: false });
  try {
    const workers = library.workers("edits");
    const rendition = new StoredRendition(library.store, publishedRow(library.store, restorationId));
    const page = pagesOf(rendition.whole).find((each) => rendition.totalsIn(each, each).samples > 0) ?? 0;
    const [row] = rendition.alarmsIn(spanOfPage(page)).filter(({ state }) => state === "active");
    await withMaster(library, rendition.restoration.recordingId, async (master) => {
      for (const detail of [row.detail, undefined]) {
        const draft = new Draft(library, rendition);
        draft.replace(row, { ...row, detail });
        await repairGaps(draft, gapsIn(draft, row), master, workers);
      }
      const excerpt = await readPage(master, page);
      patchChange(excerpt, { before: [], after: patchesOfPage(rendition, excerpt) }, master.info);
    });
  } catch {
    // There may be no repair to rehearse. Whatever else is wrong, the first real edit will report it.
  }
}
