/** What a review rests on, in the words that the history, the screen and the report share. */
import type { Hearing } from "./review.ts";

/** A sentence, as in "Played 7 of 9 spots, and 2 that are gone since, in 41 s of listening." */
export function describeHearing({ state, seconds, spots, played, gone }: Hearing): string {
  if (state === "unknown") return "What was heard is not recorded.";
  if (state === "unheard") return "Unheard: nothing was played.";
  const time = `${Math.ceil(seconds ?? 0)} s`;
  const since =
    gone.length > 0 ? `, and ${gone.length} that ${gone.length === 1 ? "is" : "are"} gone since,` : "";
  if (spots === null) return `Played ${time}; its spots were not known.`;
  return `Played ${played.length} of ${spots} ${spots === 1 ? "spot" : "spots"}${since} in ${time} of listening.`;
}
