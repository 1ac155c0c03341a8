/** Changes to a restoration's alarms, held in memory until their repair has been computed. */
import type { ChannelSpan, Span } from "../../../shared/contract/alarm.ts";
import type { Recipe } from "../../../shared/engine/recipe.ts";
import { byPosition, intersection, joinSpans, overlaps } from "../../../shared/engine/basics/spans.ts";
import { found } from "../database/store.ts";
import { inSlices } from "../in-slices.ts";
import type { Library } from "../library.ts";
import { alarmRow, type AlarmRow, alarmRowsIn, type NewAlarm } from "../restorations/alarms.ts";
import { pagesOf, spanOfPage } from "../restorations/patch-pages.ts";
import { readRecipe, type StudiedRecipe } from "../restorations/recipes.ts";
import { protectionsOf, type RestorationRow } from "../restorations/restorations.ts";

export const collide = (a: ChannelSpan, b: ChannelSpan): boolean => a.channel === b.channel && overlaps(a, b);

/** New alarms and recipes have negative ids until they are stored. */
export class Draft {
  readonly library: Library;
  readonly restoration: RestorationRow;
  /** Null for an alarm that is gone. */
  readonly alarms = new Map<number, AlarmRow | null>();
  readonly recipes = new Map<number, StudiedRecipe>();
  /** Where a repair may have begun, ended or changed. */
  readonly touched: ChannelSpan[] = [];
  /** The ids of the draft's alarms that have been in each page, so that a large edit is not searched whole. */
  readonly #idsByPage = new Map<number, Set<number>>();
  readonly #storedRecipes = new Map<number, Recipe>();
  #protections: ChannelSpan[];
  #lastId = 0;

  constructor(library: Library, restoration: RestorationRow) {
    this.library = library;
    this.restoration = restoration;
    this.#protections = protectionsOf(restoration);
  }

  get protections(): ChannelSpan[] {
    return this.#protections;
  }

  get isEmpty(): boolean {
    return this.alarms.size === 0 && JSON.stringify(this.#protections) === this.restoration.protections;
  }

  get(id: number): AlarmRow {
    const row = this.alarms.has(id) ? this.alarms.get(id) : alarmRow(this.library, this.restoration.id, id);
    return found(row && row.state !== "deleted" ? row : undefined, "current alarm", id);
  }

  /** Sorted, deleted ones included. */
  within(span: Span): AlarmRow[] {
    const rows = alarmRowsIn(this.library, this.restoration, span).filter(({ id }) => !this.alarms.has(id));
    for (const id of new Set(pagesOf(span).flatMap((page) => [...(this.#idsByPage.get(page) ?? [])]))) {
      const row = this.alarms.get(id);
      if (row && overlaps(row, span)) rows.push(row);
    }
    return rows.sort(byPosition);
  }

  add(alarm: NewAlarm): void {
    this.#put({ ...alarm, id: --this.#lastId });
  }

  replace(row: AlarmRow, changes: Partial<NewAlarm>): void {
    this.#touch(row);
    this.#put({ ...row, ...changes });
  }

  remove(row: AlarmRow): void {
    if (row.id < 0) this.alarms.delete(row.id);
    else this.alarms.set(row.id, null);
    this.#touch(row);
  }

  /** `spans` covers wherever the new protections differ from the old. */
  async setProtections(protections: ChannelSpan[], spans: Span[]): Promise<void> {
    const before = this.#protections;
    this.#protections = protections.toSorted(byPosition);
    const pieces = joinSpans(spans.toSorted((a, b) => a.start - b.start)).flatMap((span) =>
      pagesOf(span).map((page) => intersection(span, spanOfPage(page))),
    );
    await inSlices(pieces, (piece) => {
      for (const row of this.within(piece))
        if (this.isRepaired(row) !== this.isRepaired(row, before)) this.touched.push(row);
    });
  }

  isRepaired(row: AlarmRow, protections: ChannelSpan[] = this.#protections): boolean {
    return row.state === "active" && !protections.some((span) => collide(span, row));
  }

  addRecipe(recipe: StudiedRecipe): number {
    this.recipes.set(--this.#lastId, recipe);
    return this.#lastId;
  }

  recipe(id: number | null): Recipe {
    const chosen = id ?? this.restoration.recipeId;
    const recipe =
      this.recipes.get(chosen)?.recipe ?? this.#storedRecipes.get(chosen) ?? readRecipe(this.library, chosen);
    this.#storedRecipes.set(chosen, recipe);
    return recipe;
  }

  #put(row: AlarmRow): void {
    this.alarms.set(row.id, row);
    for (const page of pagesOf(row))
      this.#idsByPage.set(page, (this.#idsByPage.get(page) ?? new Set<number>()).add(row.id));
    this.#touch(row);
  }

  #touch(row: AlarmRow): void {
    if (this.isRepaired(row)) this.touched.push(row);
  }
}
