/** Stores a new version's first step: what a search, or an alarm file, gave. */
import type { AudioSource } from "../../../shared/contract/audio.ts";
import type { Correction } from "../../../shared/rendition/corrections.ts";
import { type Mark, type MarkChange, Marks } from "../../../shared/rendition/marks.ts";
import { isRepair, type Making } from "../../../shared/rendition/rendition.ts";
import type { Segment } from "../../../shared/rendition/segment.ts";
import { getRecording } from "../catalogue/recordings.ts";
import { now } from "../database/store.ts";
import { encodeAlarms } from "../layers/alarm-layer.ts";
import { trackSpansOf } from "../layers/fingerprints.ts";
import { allotAlarmIds, insertLayer, insertStep, stepRow } from "../layers/layers.ts";
import { patchChange } from "../layers/page-layer.ts";
import { restorationRow, saveRecipe, type StudiedRecipe } from "../layers/rows.ts";
import { type WholePage, wholePages } from "../layers/whole-pages.ts";
import type { Library } from "../library.ts";

export interface Beginning {
  /** The version's own comes first. Alarms and marks name the others by their index. */
  recipes: StudiedRecipe[];
  detected: boolean;
  marks?: Marks;
  /** Of one that was made elsewhere. */
  adopted?: { making: Omit<Making, "detected">; corrections: Correction[] };
  job?: { id: number; createdBy: string };
}

export interface BegunRestoration {
  id: number;
  /** Stores the segments, which run from the master's first frame to its last. */
  fill(segments: AsyncIterable<Segment>, info: AudioSource["info"]): Promise<void>;
}

export function beginRestoration(
  library: Library,
  recordingId: number,
  beginning: Beginning,
): BegunRestoration {
  const { store } = library;
  const { recipes, detected, marks = new Marks(), adopted, job } = beginning;
  let recipeIds: number[] = [];
  function withRecipeId<T extends Pick<Mark, "recipe">>(named: T): T {
    return named.recipe ? { ...named, recipe: recipeIds[named.recipe] } : named;
  }
  const id = store.write(() => {
    recipeIds = recipes.map((recipe) => saveRecipe(store, getRecording(library, recordingId).id, recipe));
    const restorationId = store.insert("restorations", {
      ...{ recordingId, jobId: job?.id, recipeId: recipeIds[0], detected: Number(detected) },
      ...{ createdAt: now(), createdBy: job?.createdBy ?? library.person },
      adopted: adopted && JSON.stringify(adopted.making),
    });
    const headId = insertStep(store, {
      ...{ recordingId, restorationId, state: "fixed", recipes: recipeIds },
      marks: [
        ...marks.protections.all.map((mark): MarkChange => ({ ...mark, action: "protect" })),
        ...marks.rescans.all.map((mark): MarkChange => ({ ...withRecipeId(mark), action: "rescan" })),
      ],
      corrections: adopted?.corrections.length ? JSON.stringify(adopted.corrections) : null,
    });
    store.update("restorations", restorationId, { headId });
    return restorationId;
  });
  const step = { ...stepRow(store, restorationRow(store, id).headId), corrections: null };

  function storePage({ page, master, alarms, patches }: WholePage, info: AudioSource["info"]): void {
    if (alarms.length + patches.length === 0) return;
    const change = patchChange(
      master,
      { before: [], after: patches },
      info,
      trackSpansOf(store, recordingId),
    );
    const repairs = alarms.filter((alarm) => isRepair({ marks }, alarm)).length;
    store.stage(() => {
      const first = allotAlarmIds(store, restorationRow(store, id).id, alarms.length);
      const put = alarms.map((alarm, i) => ({ ...withRecipeId(alarm), id: first + i }));
      insertLayer(store, step, { page, ...change, repairs, alarms: encodeAlarms({ gone: [], put }) });
    });
  }
  return {
    id,
    async fill(segments, info) {
      for await (const page of wholePages(segments, info)) storePage(page, info);
    },
  };
}
