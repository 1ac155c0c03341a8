/** Writes changes to a restoration. Writing one yields the change that takes it back, which is all that undo needs. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { RunoutError } from "../../../shared/errors.ts";
import type { Library } from "../library.ts";
import { type AlarmRow, insertAlarms, type NewAlarm, takeAlarms } from "../restorations/alarms.ts";
import type { Draft } from "./draft.ts";
import { swapPage } from "../restorations/patches.ts";
import { insertRecipe } from "../restorations/recipes.ts";
import type { Repairs } from "./repair-draft.ts";
import { currentRow, restorationRow, type RestorationRow } from "../restorations/restorations.ts";

export interface Change {
  /** The ids of the alarms to take out, and then the alarms to put in. */
  take: number[];
  put: (NewAlarm & { id?: number })[];
  protections: string;
  spans: Span[];
  pages: Map<number, Buffer | null>;
}

export interface Applied {
  written: AlarmRow[];
  reversal: Change & { put: AlarmRow[] };
}

export function applyChange(library: Library, restorationId: number, change: Change): Applied {
  const { protections, revision } = restorationRow(library, restorationId);
  const taken = takeAlarms(library, restorationId, change.take);
  const ids = insertAlarms(library, restorationId, change.put);
  const pages = new Map<number, Buffer | null>();
  for (const [page, data] of change.pages) pages.set(page, swapPage(library, restorationId, page, data));
  library.store.update("restorations", restorationId, {
    protections: change.protections,
    revision: revision + 1,
  });
  return {
    written: change.put.map((row, i) => ({ ...row, id: ids[i] })),
    reversal: { take: ids, put: taken, protections, spans: change.spans, pages },
  };
}

export function applyDraft(draft: Draft, repairs: Repairs): Applied {
  const { library, restoration } = draft;
  const recipeIds = new Map<number | null, number>();
  for (const [id, recipe] of draft.recipes)
    recipeIds.set(id, insertRecipe(library, restoration.recordingId, recipe));
  const put = [...draft.alarms.values()].flatMap((row) => {
    if (!row) return [];
    return {
      ...row,
      id: row.id > 0 ? row.id : undefined,
      recipeId: recipeIds.get(row.recipeId) ?? row.recipeId,
    };
  });
  const take = [...draft.alarms.keys()].filter((id) => id > 0);
  return applyChange(library, restoration.id, {
    take,
    put,
    protections: JSON.stringify(draft.protections),
    ...repairs,
  });
}

const MOST_TRIES = 20;

/**
 * Computes from a recording's current restoration, which takes time, and then commits. If another process
 * changed the restoration meanwhile, it computes again. `compute` returns the function that commits.
 */
export async function changeCurrent<T>(
  library: Library,
  recordingId: number,
  compute: (current: RestorationRow | undefined) => Promise<() => T>,
): Promise<T> {
  return library.inTurn(recordingId, async () => {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const before = currentRow(library, recordingId);
      const commit = await compute(before);
      const committed = library.store.write(() => {
        const after = currentRow(library, recordingId);
        return after?.id === before?.id && after?.revision === before?.revision && { result: commit() };
      });
      if (committed) return committed.result;
    }
    throw new RunoutError(
      "conflict",
      "another program keeps changing this recording. Try again when it is done.",
    );
  });
}
