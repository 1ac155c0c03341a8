/** Carries what people took back: their own alarms that they deleted or reshaped, and protections that they lifted. */
import type { CarriedEdits } from "../../../shared/contract/api/restorations.ts";
import { intersection } from "../../../shared/engine/basics/spans.ts";
import { type Mark, type MarkChange, Marks } from "../../../shared/rendition/marks.ts";
import { pagesOf } from "../../../shared/rendition/pages/page.ts";
import { type RenditionAlarm, sameSpanAndKind } from "../../../shared/rendition/rendition.ts";
import { SpanMap } from "../../../shared/rendition/span-map.ts";
import { inSlices } from "../in-slices.ts";
import { IS_LIVE } from "../layers/layers.ts";
import type { StoredRendition } from "../layers/stored-rendition.ts";
import type { Draft } from "./draft.ts";

export const isSameAlarm = (a: RenditionAlarm, b: RenditionAlarm): boolean =>
  sameSpanAndKind(a, b) && (a.origin === "person") === (b.origin === "person");

export const decidedAt = ({ placedBy, switchedBy }: RenditionAlarm): string =>
  [placedBy?.at(-1)?.at ?? "", switchedBy?.at ?? ""].sort()[1];

interface Step {
  id: number;
  /** A step from a library of format 1 has the time of the upgrade. */
  begunAt: string;
  marks: string | null;
}

function stepsOf({ store, restoration, head }: StoredRendition): Step[] {
  return store.all(
    `SELECT id, begunAt, marks FROM steps WHERE restorationId = ? AND id <= ? AND ${IS_LIVE} ORDER BY id`,
    restoration.id,
    head,
  );
}

/** A version holds no trace of a person's alarm that is gone, so its earlier states are searched. */
async function withdrawAlarms(draft: Draft, from: StoredRendition, steps: Step[]): Promise<number> {
  const times = new Map(steps.map(({ id, begunAt }) => [id, begunAt]));
  let count = 0;
  await inSlices(pagesOf(from.whole), (page) => {
    const drawn = draft.alarmsOfPage(page).filter(({ origin }) => origin === "person");
    const stepIds = drawn.length > 0 ? from.layersIn(page).map(({ stepId }) => stepId) : [];
    for (const row of drawn) {
      const last = stepIds.findLastIndex((id) =>
        from
          .at(id)
          .alarmsOfPage(page)
          .some((other) => isSameAlarm(other, row)),
      );
      const goneAt = last < 0 ? undefined : times.get(stepIds[last + 1]);
      if (goneAt === undefined || decidedAt(row) > goneAt) continue;
      draft.remove(row);
      count++;
    }
  });
  return count;
}

/** The stretches that were protected and no longer are, with the time when that ended. */
async function liftedIn(steps: Step[]): Promise<(Mark & { at: string })[]> {
  const marks = new Marks();
  const lifted = new SpanMap<Mark & { at: string }>();
  for (const { begunAt, marks: json } of steps) {
    await inSlices(JSON.parse(json ?? "[]") as MarkChange[], (change) => {
      if (change.action === "protect") lifted.clear(change);
      for (const mark of change.action === "unprotect" ? marks.protections.within(change) : [])
        lifted.set({ channel: mark.channel, ...intersection(mark, change), at: begunAt });
      marks.apply(change);
    });
  }
  return lifted.all;
}

/** What was taken back in `from` goes from the draft too, unless someone decided on it there later. */
export async function withdraw(draft: Draft, from: StoredRendition): Promise<CarriedEdits> {
  const steps = stepsOf(from);
  const carried = { alarms: await withdrawAlarms(draft, from, steps), protections: 0, rescans: 0 };
  await inSlices(await liftedIn(steps), (lifted) => {
    const earlier = draft.marks.protections.within(lifted).filter(({ by }) => (by?.at ?? "") <= lifted.at);
    for (const mark of earlier)
      draft.mark({ action: "unprotect", channel: mark.channel, ...intersection(mark, lifted) });
    if (earlier.length > 0) carried.protections++;
  });
  return carried;
}
