import type { Span } from "../contract/alarm.ts";
import { byPosition, firstWhere, spanLength } from "../engine/basics/spans.ts";
import { Marks } from "./marks.ts";
import type { Account, RecordedRecipe, RenditionAlarm } from "./rendition.ts";

export interface AccountLists extends Pick<Account, "master" | "making"> {
  /** The rendition's own comes first, and an index is a key. */
  recipes: RecordedRecipe[];
  alarms: RenditionAlarm[];
  marks?: Marks;
}

/** An account that is held in memory, as an alarm file's or a label file's is. */
export function listedAccount({ recipes, alarms, marks = new Marks(), ...rest }: AccountLists): Account {
  const sorted = alarms.toSorted(byPosition);
  const longest = sorted.reduce((most, alarm) => Math.max(most, spanLength(alarm)), 0);
  const firstFrom = (frame: number): number => firstWhere(sorted, ({ start }) => start >= frame);
  return {
    ...rest,
    marks,
    recipe: (key = 0) => recipes[key],
    alarmsIn: ({ start, end }: Span) =>
      sorted.slice(firstFrom(start - longest), firstFrom(end)).filter((alarm) => alarm.end > start),
  };
}
