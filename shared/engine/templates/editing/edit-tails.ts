/** A person's edits of a set's tails. */
import { type Draft, type Tail, TAIL_RATE, type TemplateSet } from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";

export type TailEdit =
  | { action: "rename"; id: string; name: string }
  /** Only its end is cut, since a tail is placed by its start. */
  | { action: "trim"; id: string; length: number }
  | { action: "enable" | "disable" | "remove"; ids: string[] };

/** Less is a click's business. */
export const SHORTEST_TAIL_MS = 20;

export const lengthInMs = ({ samples }: Pick<Tail, "samples">): number => (1000 * samples.length) / TAIL_RATE;

function trimmed(tail: Tail, length: number): Tail {
  const samples = tail.samples.slice(0, Math.max(0, length));
  if (lengthInMs({ samples }) >= SHORTEST_TAIL_MS && samples.some((value) => value !== 0))
    return { ...tail, samples };
  throw new RunoutError("usage", `that would leave a tail that is silent, or under ${SHORTEST_TAIL_MS} ms.`);
}

function edited(tail: Tail, edit: TailEdit): Tail[] {
  if (edit.action === "rename") return [{ ...tail, name: edit.name }];
  if (edit.action === "trim") return [trimmed(tail, edit.length)];
  return edit.action === "remove" ? [] : [{ ...tail, enabled: edit.action === "enable" }];
}

/** `base` is the saved version that the draft is of. */
export function editTails(base: Pick<TemplateSet, "tails">, draft: Draft, edit: TailEdit): Draft {
  const tails = draft.tails ?? base.tails ?? [];
  const ids = "id" in edit ? [edit.id] : edit.ids;
  if (!tails.some(({ id }) => ids.includes(id)))
    throw new RunoutError("missing", "that tail is no longer in the set.");
  return { ...draft, tails: tails.flatMap((tail) => (ids.includes(tail.id) ? edited(tail, edit) : [tail])) };
}
