/** Reads a restoration of format 1, which kept its latest state and the way back, as a first state and the edits since. */
import type { ChannelSpan } from "../../../../shared/contract/alarm.ts";
import type { Mark, Signature } from "../../../../shared/rendition/marks.ts";
import type { AlarmRow } from "../../layers/alarm-layer.ts";
import type { Store } from "../store.ts";

/** Where a page's samples are: in an edit's row of `editPages`, or else in `patchPages`. */
export type PageSource = { editId: number } | "latest";

export interface OldEdit {
  label: string;
  undone: boolean;
  take: number[];
  put: AlarmRow[];
  /** As the edit leaves them. */
  protections: ChannelSpan[];
  pages: Map<number, PageSource>;
}

export interface OldRestoration {
  alarms: Map<number, AlarmRow>;
  protections: ChannelSpan[];
  pages: Map<number, PageSource>;
  edits: OldEdit[];
}

type OldRow = Record<string, unknown> & { detail: string | null };

function alarmOf({ edited, recipeId, detail, ...row }: OldRow): AlarmRow {
  const fields = { ...row, restorationId: null, recipe: recipeId, edited: edited ? true : null };
  const given = Object.entries({ ...fields, detail: detail && JSON.parse(detail) });
  return Object.fromEntries(given.filter(([, value]) => value !== null)) as unknown as AlarmRow;
}

export function readOldRestoration(store: Store, id: number): OldRestoration {
  const rows = store.all<OldRow>("SELECT * FROM alarms WHERE restorationId = ?", id).map(alarmOf);
  const alarms = new Map(rows.map((row) => [row.id, row]));
  let protections = JSON.parse(
    store.value<string>("SELECT protections FROM restorations WHERE id = ?", id) ?? "[]",
  );
  const pages = new Map<number, PageSource>(
    store
      .values<number>("SELECT page FROM patchPages WHERE restorationId = ?", id)
      .map((page) => [page, "latest"]),
  );
  const edits = store
    .all<{ id: number; undone: number; label: string; reversal: string }>(
      "SELECT * FROM edits WHERE restorationId = ? ORDER BY id DESC",
      id,
    )
    .map(({ id: editId, undone, label, reversal }): OldEdit => {
      const stored = JSON.parse(reversal);
      const storedProtections: ChannelSpan[] = JSON.parse(stored.protections);
      const [take, put]: [number[], AlarmRow[]] = [stored.take, stored.put.map(alarmOf)];
      const own = store.values<number>("SELECT page FROM editPages WHERE editId = ?", editId);
      const sources = (of: (page: number) => PageSource) => new Map(own.map((page) => [page, of(page)]));
      if (undone)
        return {
          label,
          undone: true,
          take,
          put,
          protections: storedProtections,
          pages: sources(() => ({ editId })),
        };

      const edit = {
        ...{ label, undone: false, protections, take: put.map((row) => row.id) },
        put: take.flatMap((each) => alarms.get(each) ?? []),
        pages: sources((page) => pages.get(page) ?? "latest"),
      };
      for (const each of take) alarms.delete(each);
      for (const row of put) alarms.set(row.id, row);
      for (const page of own) pages.set(page, { editId });
      protections = storedProtections;
      return edit;
    });
  return { alarms, protections, pages, edits: edits.reverse() };
}

/** What the history says of a version. */
export interface OldHistory {
  /** Of its edits, in order, the undone ones included. */
  signatures: Signature[];
  /** Of the edits that stood when it was made, in the version that it replaced, and so were carried over. */
  inherited: Set<Signature>;
  /** The Runout that made it, if it was adopted. */
  adoptedFrom?: string;
}

/** Format 1 kept who made an edit only in the history, which is played through to find each edit's entry. */
export function readOldHistory(store: Store, recordingId: number): Map<number, OldHistory> {
  const versions = new Map<number, OldHistory & { done: number }>();
  const entries = store.all<Record<"action" | "person" | "at" | "summary", string> & { id: number }>(
    `SELECT action, person, at, summary, details ->> 'restorationId' AS id FROM history
     WHERE recordingId = ? ORDER BY history.id`,
    recordingId,
  );
  const software =
    store.value<string>("SELECT software FROM recipes WHERE recordingId = ?", recordingId) ?? "";
  let current: (OldHistory & { done: number }) | undefined;
  for (const { action, person, at, summary, id } of entries) {
    if (action === "restoration.made") {
      const standing = current ? [...current.inherited, ...current.signatures.slice(0, current.done)] : [];
      versions.set(id, { signatures: [], inherited: new Set(standing), done: 0 });
    }
    if (action === "restoration.made" || action === "restoration.chosen") current = versions.get(id);
    if (!current) continue;
    if (action === "restoration.adopted")
      current.adoptedFrom = /that (?:Runout )?(.*?) made of/.exec(summary)?.[1];
    if (action === "alarms.edited")
      current.signatures.splice(current.done++, Infinity, { person, at, software });
    if (action === "alarms.undone") current.done--;
    if (action === "alarms.redone") current.done++;
  }
  return versions;
}

/** Only its alarms named a rescan's recipe. One that found none left a recipe unnamed, unless it used the version's own. */
export function recipeOfEmptyRescan(store: Store, recordingId: number): Pick<Mark, "recipe" | "lacks"> {
  const ownVersions = "restorationId IN (SELECT id FROM restorations WHERE recordingId = @recordingId)";
  const unnamed = store.values<number>(
    `SELECT id FROM recipes WHERE recordingId = @recordingId
     EXCEPT SELECT recipeId FROM restorations WHERE recordingId = @recordingId
     EXCEPT SELECT recipeId FROM alarms WHERE ${ownVersions}
     EXCEPT SELECT value ->> 'recipeId' FROM edits, json_each(reversal, '$.put') WHERE ${ownVersions}`,
    { recordingId },
  );
  const rescans = "history WHERE recordingId = ? AND action = 'alarms.edited' AND summary LIKE 'Rescan%'";
  const isCertain = unnamed.length === 0 || (unnamed.length === 1 && store.count(rescans, recordingId) === 1);
  return isCertain ? { recipe: unnamed.at(0), lacks: "selection" } : { lacks: "selection and recipe" };
}
