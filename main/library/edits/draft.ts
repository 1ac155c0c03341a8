/** Changes to a rendition's account, held in memory until their repair has been computed. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import type { MarkChange, Marks, Signature } from "../../../shared/rendition/marks.ts";
import { pageAt } from "../../../shared/rendition/pages/page.ts";
import type {
  Making,
  MasterIdentity,
  RecordedRecipe,
  RenditionAlarm,
} from "../../../shared/rendition/rendition.ts";
import { signed, stateFound } from "../../../shared/rendition/signing.ts";
import { VERSION } from "../../../shared/version.ts";
import { found, now } from "../database/store.ts";
import { inSlices } from "../in-slices.ts";
import { type AlarmChange, type AlarmRow, changeBetween, inOrder } from "../layers/alarm-layer.ts";
import type { PagedAccount } from "../layers/net-change.ts";
import type { StudiedRecipe } from "../layers/rows.ts";
import { alarmPagesOf, type StoredRendition } from "../layers/stored-rendition.ts";
import type { Library } from "../library.ts";

interface DraftPage {
  before: AlarmRow[];
  rows: Map<number, AlarmRow>;
  sorted?: AlarmRow[];
}

/** New alarms and recipes have negative ids until they are stored. */
export class Draft implements PagedAccount {
  readonly library: Library;
  readonly base: StoredRendition;
  readonly master: MasterIdentity;
  readonly making: Making;
  readonly marks: Marks;
  readonly signature: Signature;
  readonly markChanges: MarkChange[] = [];
  /** The first has the id -1. */
  readonly newRecipes: StudiedRecipe[] = [];
  /** The stored ones that its alarms and marks name. */
  readonly recipeIds = new Set<number>();
  newAlarms = 0;
  readonly #pages = new Map<number, DraftPage>();
  /** Those of the loaded pages. */
  readonly #alarms = new Map<number, AlarmRow>();
  readonly #guardedPages = new Set<number>();

  constructor(library: Library, base: StoredRendition) {
    this.library = library;
    this.base = base;
    this.master = base.master;
    this.making = base.making;
    this.marks = base.marks.copy();
    this.signature = { person: library.person, at: now(), software: VERSION };
  }

  /** Those where it may differ from its base, sorted. */
  get pages(): number[] {
    return [...new Set([...this.#pages.keys(), ...this.#guardedPages])].sort((a, b) => a - b);
  }

  get isEmpty(): boolean {
    const isChanged = (page: number): boolean =>
      Object.values(this.changeOf(page)).some(({ length }) => length > 0);
    return this.markChanges.length === 0 && ![...this.#pages.keys()].some(isChanged);
  }

  changeOf(page: number): AlarmChange {
    const own = this.#pages.get(page);
    return own ? changeBetween(own.before, this.alarmsOfPage(page)) : { gone: [], put: [] };
  }

  recipe(key?: number): RecordedRecipe {
    return key !== undefined && key < 0 ? this.newRecipes[-1 - key].recipe : this.base.recipe(key);
  }

  alarmsOfPage(page: number): AlarmRow[] {
    const own = this.#pages.get(page);
    return own ? (own.sorted ??= [...own.rows.values()].sort(inOrder)) : this.base.alarmsOfPage(page);
  }

  alarmsIn(span: Span): AlarmRow[] {
    return alarmPagesOf(span, this.master).flatMap((page) =>
      this.alarmsOfPage(page).filter((alarm) => overlaps(alarm, span)),
    );
  }

  /** Lets `get` find these alarms. */
  load(ids: number[]): Promise<void> {
    return inSlices(this.base.pagesOfAlarms(ids), (page) => this.#load(page));
  }

  get(id: number): AlarmRow {
    const row = this.#alarms.get(id);
    return found(row && row.state !== "deleted" ? row : undefined, "current alarm", id);
  }

  /** An edited alarm is credited to the draft's person, unless it `isCarried` from another version with its credits. */
  add(alarm: RenditionAlarm, { isCarried = false } = {}): void {
    const row = { ...alarm, id: -++this.newAlarms };
    this.#put(isCarried ? row : signed(row, undefined, this.signature));
  }

  replace(row: AlarmRow, alarm: RenditionAlarm, { isCarried = false } = {}): void {
    this.remove(row);
    const changed = { ...alarm, id: row.id, foundAs: stateFound(alarm, row) };
    this.#put(isCarried ? changed : signed(changed, row, this.signature));
  }

  remove({ id, start }: AlarmRow): void {
    const page = this.#load(pageAt(start));
    page.rows.delete(id);
    page.sorted = undefined;
    this.#alarms.delete(id);
  }

  mark(change: MarkChange): void {
    if (!this.marks.apply(change)) return;
    this.markChanges.push(change);
    if (change.recipe && change.recipe > 0) this.recipeIds.add(change.recipe);
    if (change.action !== "rescan")
      for (const page of alarmPagesOf(change, this.master)) this.#guardedPages.add(page);
  }

  addRecipe(recipe: StudiedRecipe): number {
    return -this.newRecipes.push(recipe);
  }

  /** Gives the new alarms ids from `firstAlarm` on, and the new recipes theirs. Only reading may follow. */
  renumber(firstAlarm: number, recipeIds: number[]): Promise<void> {
    return inSlices(this.#pages.values(), (page) => {
      const rows = [...page.rows.values()].map((row) =>
        row.id < 0 ? { ...withStoredRecipe(row, recipeIds), id: firstAlarm - 1 - row.id } : row,
      );
      page.sorted = rows.sort(inOrder);
    });
  }

  #put(row: AlarmRow): void {
    const page = this.#load(pageAt(row.start));
    page.rows.set(row.id, row);
    page.sorted = undefined;
    this.#alarms.set(row.id, row);
    if (row.recipe && row.recipe > 0) this.recipeIds.add(row.recipe);
  }

  #load(page: number): DraftPage {
    const known = this.#pages.get(page);
    if (known) return known;
    const before = this.base.alarmsOfPage(page);
    const own = { before, sorted: before, rows: new Map(before.map((row) => [row.id, row])) };
    this.#pages.set(page, own);
    for (const row of before) this.#alarms.set(row.id, row);
    return own;
  }
}

/** `recipeIds` are those that a draft's new recipes were stored under. */
export function withStoredRecipe<T extends { recipe?: number }>(named: T, recipeIds: number[]): T {
  return named.recipe && named.recipe < 0 ? { ...named, recipe: recipeIds[-1 - named.recipe] } : named;
}
