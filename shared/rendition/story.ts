/** What shaped one stretch of a rendition, and who: the facts that every record of it tells. */
import type { ChannelSpan, Span } from "../contract/alarm.ts";
import { hull, intersection, joinByChannel } from "../engine/basics/spans.ts";
import { countKinds, type KindCounts, type TreatedCrack, treatedCracks } from "./damage.ts";
import { kindByLength } from "./marking.ts";
import type { Mark, Signature } from "./marks.ts";
import { pagesOf, spanOfPage } from "./pages/page.ts";
import { type Account, isRepair, type RecordedRecipe, type RenditionAlarm } from "./rendition.ts";
import { SpanMap } from "./span-map.ts";

export interface Treatment {
  /**
   * "search": the first search, wherever no rescan replaced it. "rescan": a later one. "repair": the recipe did not
   * search here, but repairs alarms that a person set, or kept from an earlier version.
   */
  kind: "search" | "rescan" | "repair";
  recipe: RecordedRecipe;
  stretches: ChannelSpan[];
  /** Of a rescan. */
  by?: Signature;
  /** The stretches are those of the alarms that it changed, as its selection was not recorded. */
  isInferred?: boolean;
}

/** A person whose edits stand, and the Runout that they made them with. `at` is the time of the last. */
export interface Editor extends Signature {
  alarms: number;
  protections: number;
  rescans: number;
}

export interface Story {
  /** Those that touch the stretch, so one across a boundary counts in both tracks. */
  repairs: number;
  /** Those of them that are more than clicks. They are repaired in the same way under every recipe. */
  kinds: KindCounts;
  /** With the turns that are disabled or protected, as those are in the master too. */
  cracks: TreatedCrack[];
  /** Repairs that hold sound which the master does not: all of a gap, and what a person's long burst drowned. */
  synthesised: Record<"gaps" | "bursts", ChannelSpan[]>;
  treatments: Treatment[];
  editors: Editor[];
  /** Alarms and protections that are a person's work, though no record says whose. */
  unsignedEdits: number;
  protections: ChannelSpan[];
  /** Where a rescan took alarms away and found none, with a method that was not recorded. */
  unrecordedRescans: ChannelSpan[];
}

/** Every alarm that touches `span`, once, a page at a time. */
export function* alarmsByPage<A extends RenditionAlarm>(account: Account<A>, span: Span): Generator<A[]> {
  for (const page of pagesOf(span)) {
    const part = intersection(spanOfPage(page), span);
    yield account.alarmsIn(part).filter(({ start }) => start >= part.start || part.start === span.start);
  }
}

class Editors {
  unsigned = 0;
  readonly #editors = new Map<string, Editor>();

  get all(): Editor[] {
    return [...this.#editors.values()].sort((a, b) => a.at.localeCompare(b.at));
  }

  credit(signatures: (Signature | undefined)[], what: "alarms" | "protections" | "rescans"): void {
    const credited = new Set<Editor>();
    for (const signature of signatures) {
      if (!signature) continue;
      const key = JSON.stringify([signature.person, signature.software]);
      const editor = this.#editors.get(key) ?? { ...signature, alarms: 0, protections: 0, rescans: 0 };
      if (signature.at > editor.at) editor.at = signature.at;
      this.#editors.set(key, editor);
      credited.add(editor);
    }
    for (const editor of credited) editor[what]++;
    if (credited.size === 0) this.unsigned++;
  }
}

const cutTo = (span: Span, { channel, ...mark }: ChannelSpan): ChannelSpan => ({
  channel,
  ...intersection(mark, span),
});

/** One edit marks each channel, and later ones may cut it in pieces. */
function byEdit(marks: Mark[]): Mark[][] {
  const groups = new Map<string, Mark[]>();
  for (const mark of marks) {
    const key = JSON.stringify([mark.recipe, mark.by]);
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(mark);
  }
  return [...groups.values()];
}

/** `breathe` is awaited between pages, so that a long side does not hold up its thread. */
export async function storyOf(account: Account, span: Span, breathe: () => Promise<unknown>): Promise<Story> {
  const { marks, making, master } = account;
  const editors = new Editors();
  const treatments: Treatment[] = [];
  const unrecordedRescans: ChannelSpan[] = [];
  const searched = new Map<number | undefined, SpanMap>();
  function addSearch(key: number | undefined, search: Omit<Treatment, "recipe">): void {
    if (search.stretches.length === 0) return;
    treatments.push({ ...search, recipe: account.recipe(key) });
    searched.set(key, new SpanMap([...(searched.get(key)?.all ?? []), ...search.stretches]));
  }

  const whole = Array.from({ length: master.channels }, (_, channel) => cutTo(span, { ...span, channel }));
  if (making.detected)
    addSearch(undefined, { kind: "search", stretches: whole.flatMap((each) => marks.rescans.outside(each)) });
  for (const pieces of byEdit(marks.rescans.within(span))) {
    const [{ recipe, by, lacks }] = pieces;
    const stretches = pieces.map((piece) => cutTo(span, piece));
    if (lacks === "selection and recipe") unrecordedRescans.push(...stretches);
    else addSearch(recipe, { kind: "rescan", stretches, by, isInferred: lacks !== undefined });
    editors.credit([by], "rescans");
  }
  const protections = marks.protections.within(span);
  for (const pieces of byEdit(protections))
    editors.credit([pieces[0].by, ...pieces.flatMap(({ narrowedBy = [] }) => narrowedBy)], "protections");

  /** An alarm that is again as this version's search left it holds no edit. */
  function creditEdit(alarm: RenditionAlarm): void {
    const { state, foundAs, recipe, placedBy = [], switchedBy } = alarm;
    if (state === foundAs && searched.get(recipe)?.touches(alarm)) return;
    editors.credit(
      state === "active" && placedBy.length > 0 ? placedBy : [...placedBy, switchedBy],
      "alarms",
    );
  }

  let repairs = 0;
  const turns: RenditionAlarm[] = [];
  const damage: RenditionAlarm[] = [];
  const unsearched = new Map<number | undefined, ChannelSpan[]>();
  for (const alarms of alarmsByPage(account, span)) {
    for (const alarm of alarms) {
      if (alarm.edited) creditEdit(alarm);
      if (alarm.kind === "crack" && alarm.state !== "deleted") turns.push(alarm);
      if (!isRepair(account, alarm)) continue;
      repairs++;
      if (alarm.kind) damage.push(alarm);
      // No recipe had a part in damage that a person marked.
      if (alarm.kind && alarm.origin === "person") continue;
      if (searched.get(alarm.recipe)?.touches(alarm)) continue;
      unsearched
        .set(alarm.recipe, unsearched.get(alarm.recipe) ?? [])
        .get(alarm.recipe)
        ?.push(cutTo(span, alarm));
    }
    await breathe();
  }
  for (const [key, alarms] of unsearched) {
    const channels = [...new Set(alarms.map(({ channel }) => channel))];
    const reach = hull(alarms);
    const stretches = channels.map((channel) => ({ channel, ...reach }));
    treatments.push({ kind: "repair", recipe: account.recipe(key), stretches });
  }
  const kinds: KindCounts = {};
  countKinds(kinds, damage);
  const isRefilled = (alarm: RenditionAlarm): boolean =>
    alarm.kind === "burst" &&
    alarm.origin === "person" &&
    kindByLength(alarm, master.sampleRate) !== undefined;
  const stretchesOf = (alarms: RenditionAlarm[]): ChannelSpan[] =>
    joinByChannel(alarms.map((alarm) => cutTo(span, alarm)));
  return {
    repairs,
    kinds,
    cracks: treatedCracks(turns, master.sampleRate, (alarm) => isRepair(account, alarm)),
    synthesised: {
      gaps: stretchesOf(damage.filter(({ kind }) => kind === "gap")),
      bursts: stretchesOf(damage.filter(isRefilled)),
    },
    treatments,
    editors: editors.all,
    unsignedEdits: editors.unsigned,
    unrecordedRescans,
    protections: joinByChannel(protections.map((mark) => cutTo(span, mark))),
  };
}
