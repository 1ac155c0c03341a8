/** Part of a new version, held in memory, into which people's edits are carried just as a job carries them. */
import type { Alarm, Patch, Span } from "../../../shared/contract/alarm.ts";
import type { AudioSource } from "../../../shared/contract/audio.ts";
import { firstWhere, hull, overlaps } from "../../../shared/engine/basics/spans.ts";
import { applyPatches } from "../../../shared/engine/patches.ts";
import type { Workers } from "../../../shared/engine/pipeline.ts";
import { pageAt, pagesOf } from "../../../shared/rendition/pages/page.ts";
import { patchesWithin } from "../../../shared/rendition/patches.ts";
import type { RecordedRecipe } from "../../../shared/rendition/rendition.ts";
import { carryEdits } from "../edits/carry.ts";
import { Draft } from "../edits/draft.ts";
import { type AlarmRow, inOrder } from "../layers/alarm-layer.ts";
import { netChange } from "../layers/net-change.ts";
import { repairChange } from "../layers/repair-change.ts";
import { StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";

/** What a recipe found and repaired in a span. */
export interface RestoredPart {
  recipe: RecordedRecipe;
  span: Span;
  alarms: Alarm[];
  patches: Patch[];
}

/** No row has this id, so whatever is asked of the database comes back empty. */
const UNSAVED = 0;

const essenceOf = ({ method, revision, settings, study, software }: RecordedRecipe): string =>
  JSON.stringify([method, revision, settings, study, software]);

class UnsavedVersion extends StoredRendition {
  readonly #part: RestoredPart;
  readonly #rows: AlarmRow[];

  constructor(earlier: StoredRendition, part: RestoredPart) {
    // Equal recipes are stored once, and an alarm of the version's own recipe keeps its detail.
    const isSame = essenceOf(earlier.recipe()) === essenceOf(part.recipe);
    const recipeId = isSame ? earlier.restoration.recipeId : UNSAVED;
    super(earlier.store, { ...earlier.restoration, id: UNSAVED, headId: UNSAVED, recipeId });
    this.#part = part;
    this.#rows = part.alarms.map((alarm, index) => ({ ...alarm, id: index + 1 })).sort(inOrder);
  }

  override recipe(key?: number): RecordedRecipe {
    return key === undefined ? this.#part.recipe : super.recipe(key);
  }

  override alarmsOfPage(page: number): AlarmRow[] {
    const from = (wanted: number): number => firstWhere(this.#rows, ({ start }) => pageAt(start) >= wanted);
    return this.#rows.slice(from(page), from(page + 1));
  }

  override patchesIn(span: Span): Patch[] {
    return patchesWithin(this.#part.patches, span);
  }
}

interface Carrying {
  earlier: StoredRendition;
  master: AudioSource;
  workers: Workers;
  signal: AbortSignal;
}

/** `restored` holds the part's samples in `passage`, and is changed where the edits change them. */
export async function applyCarriedEdits(
  library: Library,
  part: RestoredPart,
  { passage, restored }: { passage: Span; restored: Float64Array[] },
  { earlier, ...work }: Carrying,
): Promise<void> {
  const before = new UnsavedVersion(earlier, part);
  const after = new Draft(library, before);
  await carryEdits(after, earlier);
  const known = new Set(pagesOf(part.span));
  const pages = after.pages.filter((page) => known.has(page));
  const { windows } = await netChange(before, after, pages);
  const heard = windows.filter((window) => overlaps(hull(window), passage));
  for await (const changed of repairChange({ before, after, ...work }, heard)) {
    const { start, channels } = changed.master;
    const original = channels.map((samples, channel) => ({ channel, start, samples }));
    applyPatches(restored, passage.start, [...original, ...changed.after]);
  }
}
