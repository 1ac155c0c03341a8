/** Who is asking. Two browsers on one server each have a name and an undo of their own. */
import { id } from "./fields.ts";

/** Percent-encoded UTF-8. Without it, the name is the one that the server remembers. */
export const PERSON_HEADER = "Runout-Person";
/** An id that a browser made up for itself, spelt as a request's is. */
export const BROWSER_HEADER = "Runout-Browser";

/** The id of the desktop app. Unlike a browser, it sets the name that the machine remembers. */
export const DESKTOP = "desktop";

export interface Caller {
  person?: string;
  browser?: string;
}

/** Half of a surrogate pair cannot be encoded. */
export const wellFormed = (text: string): string => text.replace(/\p{Surrogate}/gu, "\uFFFD");

export const headersOf = ({ person, browser }: Caller): Record<string, string> => ({
  ...(person && { [PERSON_HEADER]: encodeURIComponent(wellFormed(person)) }),
  ...(browser && { [BROWSER_HEADER]: browser }),
});

/** A step that undo or redo would turn. */
export interface OwnedStep {
  id: number;
  label: string;
  /** Who made it; null if that was not recorded. */
  person: string | null;
  /** It was made in another browser or, where one is not known, under another name, so it must be confirmed. */
  isAnothers: boolean;
}

export interface OwnedSteps {
  undoStep: OwnedStep | null;
  redoStep: OwnedStep | null;
}

/** Another's step is refused as a `conflict` that carries it as `step`. To go on, send that step's id. */
export const confirmation = { confirmedStep: id.optional() };
