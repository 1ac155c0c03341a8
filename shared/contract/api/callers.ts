/** Who is asking. Two browsers on one server each have a name and an undo of their own. */
import { id } from "./fields.ts";

/** Percent-encoded UTF-8. Without it, the name is the one that the server remembers. */
export const PERSON_HEADER = "Runout-Person";
/** An id that a browser made up for itself, spelt as a request's is. */
export const BROWSER_HEADER = "Runout-Browser";

export interface Caller {
  person?: string;
  browser?: string;
}

export const headersOf = ({ person, browser }: Caller): Record<string, string> => ({
  ...(person && { [PERSON_HEADER]: encodeURIComponent(person.toWellFormed()) }),
  ...(browser && { [BROWSER_HEADER]: browser }),
});

/** A step that undo or redo would turn. */
export interface OwnedStep {
  id: number;
  label: string;
  /** Who made it; null if that was not recorded. */
  person: string | null;
  /** It was made under another name or in another browser than the caller's, so it must be confirmed. */
  isAnothers: boolean;
}

export interface OwnedSteps {
  undoStep: OwnedStep | null;
  redoStep: OwnedStep | null;
}

/** Another's step is refused as a `conflict` that carries it as `step`. To go on, send that step's id. */
export const confirmation = { confirmedStep: id.optional() };
