/** Writes a recording's restorations of format 1 as steps and layers, and credits each edit to its maker. */
import type { ChannelSpan } from "../../../../shared/contract/alarm.ts";
import { hull, inChannel } from "../../../../shared/engine/basics/spans.ts";
import { type Mark, type MarkChange, Marks, type Signature } from "../../../../shared/rendition/marks.ts";
import { pageAt, pagesOf } from "../../../../shared/rendition/pages/page.ts";
import { samplesInPlainPage } from "../../../../shared/rendition/pages/plain-page.ts";
import { isRepair } from "../../../../shared/rendition/rendition.ts";
import { signed } from "../../../../shared/rendition/signing.ts";
import { SpanMap } from "../../../../shared/rendition/span-map.ts";
import { type AlarmRow, changeBetween, encodeAlarms } from "../../layers/alarm-layer.ts";
import { checksumOfBlob, putBlob } from "../../layers/blobs.ts";
import type { Store } from "../store.ts";
import {
  type OldEdit,
  type OldHistory,
  type PageSource,
  readOldHistory,
  readOldRestoration,
  recipeOfEmptyRescan,
} from "./2-read-format-1.ts";
import { insertStep, type StepState } from "../../layers/layers.ts";

/** The signed work of a recording's earlier versions, among which a later one's carried edits are found. */
interface Credits {
  alarms: Map<string, AlarmRow[]>;
  protections: Mark[];
  emptyRescan: Pick<Mark, "recipe" | "lacks">;
}

const keyOf = ({ channel, start, end, origin, state }: AlarmRow): string =>
  [channel, start, end, origin, state].join();

function withInheritedCredit(row: AlarmRow, credits: Credits, { inherited }: OldHistory): AlarmRow {
  const source = credits.alarms
    .get(keyOf(row))
    ?.findLast(({ placedBy = [], switchedBy }) =>
      [...placedBy, switchedBy].every((by) => !by || inherited.has(by)),
    );
  return { ...row, placedBy: source?.placedBy, switchedBy: source?.switchedBy };
}

function inheritedProtections(
  spans: ChannelSpan[],
  credits: Credits,
  { inherited }: OldHistory,
): MarkChange[] {
  const signedSpans = new SpanMap(credits.protections.filter(({ by }) => by && inherited.has(by)));
  const all = new SpanMap<Mark>([...spans, ...signedSpans.all]);
  const wanted = new SpanMap(spans);
  for (const mark of all.all) for (const stray of wanted.outside(mark)) all.clear(stray);
  return all.all.map((mark) => ({ ...mark, action: "protect" }));
}

/** A rescan's selection was not kept, so its stretch is taken to be that of the alarms that it replaced and found. */
function marksOfEdit(
  edit: OldEdit,
  taken: AlarmRow[],
  marks: Marks,
  by: Signature | undefined,
  ofEmptyRescan: Credits["emptyRescan"],
): MarkChange[] {
  const wanted = new SpanMap(edit.protections);
  const kept = new Set(edit.put.map(({ id }) => id));
  const found = edit.put.filter(({ edited }) => !edited);
  const rescanned = [...found, ...taken.filter(({ id, edited }) => !edited && !kept.has(id))];
  const unprotected = marks.protections.all.flatMap(({ channel, start, end }) =>
    wanted.outside({ channel, start, end }),
  );
  const guarded = edit.protections.flatMap((span) => marks.protections.outside(span));
  return [
    ...unprotected.map((span): MarkChange => ({ ...span, action: "unprotect", by })),
    ...guarded.map((span): MarkChange => ({ ...span, action: "protect", by })),
    ...[...new Set(rescanned.map(({ channel }) => channel))].map((channel): MarkChange => {
      return {
        action: "rescan",
        channel,
        ...hull(inChannel(rescanned, channel)),
        ...(found.length > 0 ? { recipe: found[0].recipe, lacks: "selection" } : ofEmptyRescan),
        by,
      };
    }),
  ];
}

/** One restoration's state, as its steps are written one after another. */
class Replay {
  readonly marks = new Marks();
  readonly alarms = new Map<number, AlarmRow>();
  readonly #pages = new Map<
    number,
    { alarms: AlarmRow[]; digest: string; repairs: number; samples: number }
  >();
  readonly #store: Store;
  readonly #ids: { recordingId: number; restorationId: number };
  #parentId: number | null = null;

  constructor(store: Store, recordingId: number, restorationId: number) {
    this.#store = store;
    this.#ids = { recordingId, restorationId };
  }

  writeStep(
    step: { state: StepState; label: string; turn: number },
    change: Pick<OldEdit, "take" | "put" | "pages"> & { marks: MarkChange[] },
  ): void {
    const store = this.#store;
    const { take, put, marks } = change;
    const recipes = [...new Set([...put, ...marks].flatMap(({ recipe }) => recipe ?? []))];
    const stepId = insertStep(store, { ...this.#ids, ...step, parentId: this.#parentId, recipes, marks });
    this.#parentId = stepId;
    for (const mark of marks) this.marks.apply(mark);
    const arriving = new Map<number, AlarmRow[]>();
    const pages = new Set([
      ...change.pages.keys(),
      ...marks.flatMap(pagesOf).flatMap((page) => [page - 1, page]),
    ]);
    for (const id of take) pages.add(pageAt(this.alarms.get(id)?.start ?? 0));
    for (const id of take) this.alarms.delete(id);
    for (const row of put) {
      this.alarms.set(row.id, row);
      const page = pageAt(row.start);
      pages.add(page);
      arriving
        .set(page, arriving.get(page) ?? [])
        .get(page)
        ?.push(row);
    }
    for (const page of pages)
      this.#writeLayer(stepId, page, arriving.get(page) ?? [], change.pages.get(page));
    if (step.state === "undone") return;
    const repairs = [...this.#pages.values()].reduce((sum, page) => sum + page.repairs, 0);
    store.update("restorations", this.#ids.restorationId, { headId: stepId, alarms: repairs });
  }

  #writeLayer(stepId: number, page: number, arriving: AlarmRow[], source: PageSource | undefined): void {
    const store = this.#store;
    const { recordingId, restorationId } = this.#ids;
    const before = this.#pages.get(page) ?? { alarms: [], digest: "", repairs: 0, samples: 0 };
    const alarms = [...before.alarms.filter((row) => this.alarms.get(row.id) === row), ...arriving];
    const encoded = encodeAlarms(changeBetween(before.alarms, alarms));
    const repairs = alarms.filter((row) => isRepair(this, row)).length;
    if (!encoded && !source && repairs === before.repairs) return;
    const old = source && this.#readPage(page, source);
    const digest = source ? (old?.sha256.toString("hex") ?? "") : before.digest;
    const samples = source ? (old ? samplesInPlainPage(old.data) : 0) : before.samples;
    this.#pages.set(page, { alarms, digest, repairs, samples });
    store.insert("layers", {
      ...{ restorationId, page, stepId, digest, repairs, samples, plain: source ? 1 : 0 },
      alarmsId: encoded && putBlob(store, recordingId, encoded.data),
      firstAlarm: encoded?.firstAlarm,
      lastAlarm: encoded?.lastAlarm,
      patchesId: old && putBlob(store, recordingId, old.data, old.sha256),
    });
  }

  /** The pages of the undo history had no checksums. */
  #readPage(page: number, source: PageSource): { data: Buffer; sha256: Buffer } | undefined {
    const store = this.#store;
    if (source === "latest")
      return store.get(
        "SELECT data, sha256 FROM patchPages WHERE restorationId = ? AND page = ?",
        this.#ids.restorationId,
        page,
      );
    const data = store.value<Buffer | null>(
      "SELECT data FROM editPages WHERE editId = ? AND page = ?",
      source.editId,
      page,
    );
    return data ? { data, sha256: checksumOfBlob(data) } : undefined;
  }
}

function convertRestoration(
  store: Store,
  recordingId: number,
  id: number,
  history: OldHistory,
  credits: Credits,
): void {
  const old = readOldRestoration(store, id);
  const replay = new Replay(store, recordingId, id);
  const isAdopted = history.adoptedFrom !== undefined;
  const first = [...old.alarms.values()].map((row): AlarmRow => {
    if (row.edited) return withInheritedCredit(row, credits, history);
    return isAdopted && (row.origin === "person" || row.state !== "active") ? { ...row, edited: true } : row;
  });
  const protections = inheritedProtections(old.protections, credits, history);
  replay.writeStep(
    { state: "fixed", label: "", turn: 0 },
    { take: [], put: first, pages: old.pages, marks: protections },
  );

  old.edits.forEach((edit, i) => {
    const by = history.signatures.length === old.edits.length ? history.signatures[i] : undefined;
    const taken = edit.take.flatMap((each) => replay.alarms.get(each) ?? []);
    const put = edit.put.map((row) => signed(row, replay.alarms.get(row.id), by));
    const marks = marksOfEdit(edit, taken, replay.marks, by, credits.emptyRescan);
    // Redo takes the step that was undone last, which is the earliest.
    const turn = edit.undone ? 2 * old.edits.length - i : i;
    replay.writeStep(
      { state: edit.undone ? "undone" : "done", label: edit.label, turn },
      { ...edit, put, marks },
    );
    for (const row of put.filter(({ edited }) => edited))
      credits.alarms.set(keyOf(row), [...(credits.alarms.get(keyOf(row)) ?? []), row]);
    for (const mark of marks) if (mark.action === "protect") credits.protections.push(mark);
  });

  const ids = new Set([...old.alarms.keys(), ...old.edits.flatMap(({ put }) => put.map((row) => row.id))]);
  for (const each of ids)
    if (!ids.has(each - 1)) store.insert("alarmIds", { first: each, restorationId: id });
  if (isAdopted) {
    store.update("restorations", id, { adopted: "{}" });
    const sql = "UPDATE recipes SET software = ? WHERE id = (SELECT recipeId FROM restorations WHERE id = ?)";
    store.run(sql, history.adoptedFrom ?? "", id);
  }
  // The space goes to the next restoration, so that the file does not grow to twice its size.
  for (const table of ["edits", "patchPages", "alarms"])
    store.run(`DELETE FROM ${table} WHERE restorationId = ?`, id);
}

export function convertRecording(store: Store, recordingId: number): void {
  const histories = readOldHistory(store, recordingId);
  const credits: Credits = {
    alarms: new Map(),
    protections: [],
    emptyRescan: recipeOfEmptyRescan(store, recordingId),
  };
  for (const id of store.values<number>(
    "SELECT id FROM restorations WHERE recordingId = ? ORDER BY version",
    recordingId,
  )) {
    const history = histories.get(id) ?? { signatures: [], inherited: new Set<Signature>() };
    convertRestoration(store, recordingId, id, history, credits);
  }
}
