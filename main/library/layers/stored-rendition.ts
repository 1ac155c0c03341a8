/** A restoration's rendition as the library stores it, at one step. Later edits do not change it. */
import { longestDamage, type Patch, type Span } from "../../../shared/contract/alarm.ts";
import { firstWhere, intersection, overlaps } from "../../../shared/engine/basics/spans.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { type MarkChange, Marks } from "../../../shared/rendition/marks.ts";
import { pageAt, pagesOf, spanOfPage } from "../../../shared/rendition/pages/page.ts";
import {
  layeredPatches,
  type PatchLayer,
  visibleLayers,
} from "../../../shared/rendition/pages/patch-layer.ts";
import {
  type Account,
  isRepair,
  type Making,
  type MasterIdentity,
  type Patched,
  type RecordedRecipe,
} from "../../../shared/rendition/rendition.ts";
import { clock } from "../../../shared/words.ts";
import { found, type Store } from "../database/store.ts";
import { type AlarmChange, type AlarmRow, decodeAlarms, withChange } from "./alarm-layer.ts";
import { type Blob, isIntact, readBlob } from "./blobs.ts";
import { checksumOfStep, IS_LIVE, type LayerRow, type SealedStep } from "./layers.ts";
import { readRecipe, type RestorationRow } from "./rows.ts";

/** Enough for the context of any edit, and little beside a long side's alarms. */
const MOST_CACHED_LAYERS = 512;

const AT_HEAD = `restorationId = @id AND stepId <= @head
  AND stepId NOT IN (SELECT id FROM steps WHERE recordingId = @recordingId AND state IN ('pending', 'dropped'))`;
const IN_PAGES = `${AT_HEAD} AND page BETWEEN @firstPage AND @lastPage`;

/** Of each page, the last: with max(), SQLite takes the other columns from the row that has it. */
const topLayers = (columns: string, where: string): string =>
  `(SELECT ${columns}, max(stepId) FROM layers WHERE ${where} GROUP BY page ORDER BY page)`;

interface Totals {
  repairs: number;
  samples: number;
}

/** What all states of one restoration share. */
interface Caches {
  alarms: Map<string, AlarmChange>;
  /** By page, as of the latest step that asked. */
  layers: Map<number, { head: number; rows: LayerRow[] }>;
  recipes: Map<number, RecordedRecipe>;
  states: Map<number, StoredRendition>;
}

/** The pages whose alarms may touch a span. */
export function alarmPagesOf({ start, end }: Span, { sampleRate, frames }: MasterIdentity): number[] {
  const from = Math.max(0, start - longestDamage(sampleRate));
  return from < Math.min(end, frames) ? pagesOf({ start: from, end: Math.min(end, frames) }) : [];
}

export class StoredRendition implements Account<AlarmRow>, Patched {
  readonly store: Store;
  readonly restoration: RestorationRow;
  /** Its last step; 0 before the first. */
  readonly head: number;
  readonly #caches: Caches;
  readonly #alarmsByPage = new Map<number, AlarmRow[]>();
  #master?: MasterIdentity;
  #marks?: Marks;

  constructor(store: Store, restoration: RestorationRow, head: number = restoration.headId, caches?: Caches) {
    this.store = store;
    this.restoration = restoration;
    this.head = head;
    this.#caches = caches ?? { alarms: new Map(), layers: new Map(), recipes: new Map(), states: new Map() };
    this.#caches.states.set(head, this);
  }

  /** As it was, or would be, with `step` as its last. */
  at(step: number | null): StoredRendition {
    const head = step ?? 0;
    return (
      this.#caches.states.get(head) ?? new StoredRendition(this.store, this.restoration, head, this.#caches)
    );
  }

  get master(): MasterIdentity {
    const { recordingId } = this.restoration;
    const sql = "SELECT fileName AS name, sha256, sampleRate, channels, frames FROM recordings WHERE id = ?";
    return (this.#master ??= found(
      this.store.get<MasterIdentity>(sql, recordingId),
      "recording",
      recordingId,
    ));
  }

  get whole(): Span {
    return { start: 0, end: this.master.frames };
  }

  get making(): Making {
    const { detected, adopted, createdBy, createdAt } = this.restoration;
    return {
      detected: detected === 1,
      ...(adopted ? JSON.parse(adopted) : { person: createdBy, at: createdAt }),
    };
  }

  get marks(): Marks {
    if (this.#marks) return this.#marks;
    const marks = new Marks();
    const steps = this.store.all<SealedStep>(
      `SELECT marks, corrections, checksum FROM steps
       WHERE restorationId = ? AND id <= ? AND coalesce(marks, nullif(checksum, '')) IS NOT NULL AND ${IS_LIVE} ORDER BY id`,
      this.restoration.id,
      this.head,
    );
    for (const step of steps) {
      if (step.checksum !== checksumOfStep(step)) throw this.#lost("protections and rescans");
      for (const change of JSON.parse(step.marks ?? "[]") as MarkChange[]) marks.apply(change);
    }
    return (this.#marks = marks);
  }

  /** A key is a recipe's id. */
  recipe(key: number = this.restoration.recipeId): RecordedRecipe {
    const recipe = this.#caches.recipes.get(key) ?? readRecipe(this.store, key);
    if (!recipe) throw this.#lost("settings");
    this.#caches.recipes.set(key, recipe);
    return recipe;
  }

  /** By page, oldest first. */
  layersIn(firstPage: number, lastPage: number = firstPage): LayerRow[] {
    return this.store.all(`SELECT * FROM layers WHERE ${IN_PAGES} ORDER BY page, stepId`, {
      ...this.#bindings,
      firstPage,
      lastPage,
    });
  }

  /** As `layersIn`, read once for all states. Compacting and rebuilding move patches, so those are not in it. */
  historyOf(page: number): Omit<LayerRow, "patchesId" | "plain">[] {
    const known = this.#caches.layers.get(page);
    const latest = known && known.head >= this.head ? known : { head: this.head, rows: this.layersIn(page) };
    return remembered(this.#caches.layers, page, latest).rows.filter(({ stepId }) => stepId <= this.head);
  }

  /** Of the pages that have patches, in the form that a fingerprint takes. */
  digestsIn(firstPage: number, lastPage: number): string {
    const sql = `SELECT group_concat(page || ':' || upper(digest)) FROM ${topLayers("page, digest", IN_PAGES)}
      WHERE digest != ''`;
    return this.store.value<string | null>(sql, { ...this.#bindings, firstPage, lastPage }) ?? "";
  }

  totalsIn(firstPage: number = 0, lastPage: number = Number.MAX_SAFE_INTEGER): Totals {
    return this.#totals(IN_PAGES, { firstPage, lastPage });
  }

  /** Of the pages that a step changes. */
  totalsUnder(step: number): Totals {
    return this.#totals(`${AT_HEAD} AND page IN (SELECT page FROM layers WHERE stepId = @step)`, { step });
  }

  /** The repairs that touch a span. */
  countRepairs(span: Span): number {
    const [first, last] = [pageAt(span.start), pageAt(span.end - 1)];
    const atEdges = alarmPagesOf(span, this.master)
      .filter((page) => page <= first || page === last)
      .flatMap((page) => this.alarmsOfPage(page))
      .filter((alarm) => overlaps(alarm, span) && isRepair(this, alarm));
    return atEdges.length + this.totalsIn(first + 1, last - 1).repairs;
  }

  /** Those that start in it, sorted. */
  alarmsOfPage(page: number): AlarmRow[] {
    const alarms =
      this.#alarmsByPage.get(page) ??
      this.historyOf(page).reduce<AlarmRow[]>((rows, layer) => {
        const change = this.#alarmChange(layer);
        return change ? withChange(rows, change) : rows;
      }, []);
    return remembered(this.#alarmsByPage, page, alarms);
  }

  alarmsIn(span: Span): AlarmRow[] {
    return alarmPagesOf(span, this.master).flatMap((page) =>
      this.alarmsOfPage(page).filter((alarm) => overlaps(alarm, span)),
    );
  }

  /** Every form that the alarms which touch a span have had, up to this step. */
  formerAlarmsIn(span: Span): AlarmRow[] {
    return alarmPagesOf(span, this.master)
      .flatMap((page) => this.historyOf(page))
      .flatMap((layer) => this.#alarmChange(layer)?.put.filter((alarm) => overlaps(alarm, span)) ?? []);
  }

  /** As `alarmsOfPage` for many pages, and several times as fast: without details, recipes or credits. */
  outlinesIn(firstPage: number, lastPage: number): AlarmRow[] {
    const layers = this.store.all<Blob & { page: number; firstAlarm: number }>(
      `SELECT page, firstAlarm, checksum, data FROM layers LEFT JOIN blobs ON blobs.id = alarmsId
       WHERE ${IN_PAGES} AND alarmsId IS NOT NULL ORDER BY page, stepId`,
      { ...this.#bindings, firstPage, lastPage },
    );
    const pages = new Map<number, AlarmRow[]>();
    for (const { page, firstAlarm, ...blob } of layers) {
      if (!blob.data || !isIntact(blob)) throw this.#damaged(page, "alarms");
      pages.set(
        page,
        withChange(pages.get(page) ?? [], decodeAlarms(blob.data, firstAlarm, { outlineOnly: true })),
      );
    }
    return ([] as AlarmRow[]).concat(...pages.values());
  }

  /** Those in which alarms with these ids may start. */
  pagesOfAlarms(ids: number[]): number[] {
    const sorted = Float64Array.from(ids).sort();
    const layers = this.store.all<Record<"page" | "firstAlarm" | "lastAlarm", number>>(
      `SELECT page, firstAlarm, lastAlarm FROM layers WHERE ${AT_HEAD} AND firstAlarm <= @highest AND lastAlarm >= @lowest`,
      { ...this.#bindings, lowest: sorted[0] ?? 0, highest: sorted.at(-1) ?? 0 },
    );
    const holding = layers.filter(
      ({ firstAlarm, lastAlarm }) => sorted[firstWhere(sorted, (id) => id >= firstAlarm)] <= lastAlarm,
    );
    return [...new Set(holding.map(({ page }) => page))];
  }

  findAlarm(id: number): AlarmRow | undefined {
    return this.pagesOfAlarms([id])
      .flatMap((page) => this.alarmsOfPage(page))
      .find((alarm) => alarm.id === id);
  }

  /** Plain data, which a worker can be sent. */
  patchLayersIn({ start, end }: Span): Map<number, PatchLayer[]> {
    const byPage = new Map<number, LayerRow[]>();
    for (const layer of this.layersIn(pageAt(start), pageAt(end - 1))) {
      if (layer.plain || layer.patchesId !== null)
        byPage.set(layer.page, [...(byPage.get(layer.page) ?? []), layer]);
    }
    const read = (layer: LayerRow): PatchLayer => ({
      plain: layer.plain === 1,
      data: layer.patchesId === null ? null : this.#blob(layer.patchesId, layer.page, "repairs"),
    });
    return new Map([...byPage].map(([page, layers]) => [page, visibleLayers(layers).map(read)]));
  }

  patchesIn(span: Span, original: Float64Array[]): Patch[] {
    return layeredPatches((wanted) => this.patchLayersIn(wanted)).patchesIn(span, original);
  }

  /** "version 2 from 1:05.5 to 1:06.9" */
  describePage(page: number): string {
    const { start, end } = intersection(spanOfPage(page), this.whole);
    const [from, to] = [start, end].map((frame) => clock(frame / this.master.sampleRate, 1));
    return `version ${this.restoration.version ?? "in the making"} from ${from} to ${to}`;
  }

  get #bindings(): { id: number; recordingId: number; head: number } {
    return { id: this.restoration.id, recordingId: this.restoration.recordingId, head: this.head };
  }

  #totals(where: string, values: object): Totals {
    const sql = `SELECT total(repairs) AS repairs, total(samples) AS samples FROM ${topLayers("repairs, samples", where)}`;
    return this.store.get(sql, { ...this.#bindings, ...values }) ?? { repairs: 0, samples: 0 };
  }

  #alarmChange({
    alarmsId,
    firstAlarm,
    page,
  }: Pick<LayerRow, "alarmsId" | "firstAlarm" | "page">): AlarmChange | undefined {
    if (alarmsId === null) return undefined;
    const key = `${alarmsId} ${firstAlarm}`;
    const change =
      this.#caches.alarms.get(key) ?? decodeAlarms(this.#blob(alarmsId, page, "alarms"), firstAlarm ?? 0);
    return remembered(this.#caches.alarms, key, change);
  }

  #blob(id: number, page: number, what: "alarms" | "repairs"): Buffer {
    const data = readBlob(this.store, id);
    if (!data) throw this.#damaged(page, what);
    return data;
  }

  #lost(what: string): RunoutError {
    return new RunoutError(
      "malformed",
      `${this.master.name}: the stored ${what} of version ${this.restoration.version} are damaged. ` +
        "Restore the library from a backup.",
    );
  }

  #damaged(page: number, what: "alarms" | "repairs"): RunoutError {
    return new RunoutError(
      "malformed",
      `${this.master.name}: the stored ${what} of ${this.describePage(page)} are damaged. ` +
        "Rebuild them, or restore the library from a backup.",
    );
  }
}

/** Forgets what was used longest ago. */
function remembered<Key, Value>(cache: Map<Key, Value>, key: Key, value: Value): Value {
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > MOST_CACHED_LAYERS) cache.delete(cache.keys().next().value as Key);
  return value;
}
