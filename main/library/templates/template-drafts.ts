/** A template set's unsaved edits. They are kept in the library, so neither they nor their undo end with the app. */
import type { TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
import type { DraftState } from "../../../shared/contract/api/workshop.ts";
import { type Draft, type TemplateSet, templateSetSchema } from "../../../shared/contract/template-set.ts";
import { draftedSet, draftOf } from "../../../shared/engine/templates/editing/draft.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { type Author, authorOf, checkMayTurn, ownedStep } from "../callers.ts";
import type { Library } from "../library.ts";
import {
  getTemplateSetEntry,
  readTemplateVersion,
  saveTemplateSet,
  templateVersionIdOf,
} from "./template-sets.ts";

function nextStep(
  { store }: Library,
  id: number,
  direction: "undo" | "redo",
): (Author & { id: number; label: string; draft: string }) | undefined {
  const which = direction === "undo" ? "undone = 0 ORDER BY id DESC" : "undone = 1 ORDER BY id";
  return store.get(
    `SELECT id, label, draft, person, browser FROM templateEdits WHERE templateSetId = ? AND ${which} LIMIT 1`,
    id,
  );
}

/** Every edit is checked against its base version, which takes long to parse and never changes. */
const lastRead = new WeakMap<Library, { versionId: number; set: TemplateSet }>();

function readVersion(library: Library, id: number, version: number): TemplateSet {
  const versionId = templateVersionIdOf(library, id, version);
  const last = lastRead.get(library);
  const set = last?.versionId === versionId ? last.set : readTemplateVersion(library, versionId);
  lastRead.set(library, { versionId, set });
  return set;
}

export function getDraft(library: Library, id: number): DraftState {
  const [{ version }] = getTemplateSetEntry(library, id).versions;
  const [last, undone] = [nextStep(library, id, "undo"), nextStep(library, id, "redo")];
  return {
    draft: last ? JSON.parse(last.draft) : draftOf(readVersion(library, id, version), version),
    step: last?.id ?? 0,
    undo: last?.label ?? null,
    redo: undone?.label ?? null,
    undoStep: ownedStep(library, last),
    redoStep: ownedStep(library, undone),
  };
}

/** `set` is what saving would give. */
export function openDraft(
  library: Library,
  id: number,
): DraftState & { base: TemplateSet; set: TemplateSet } {
  const state = getDraft(library, id);
  const base = readVersion(library, id, state.draft.baseVersion);
  return {
    ...state,
    base,
    set: { ...draftedSet(base, state.draft), name: getTemplateSetEntry(library, id).name },
  };
}

function checkStep(library: Library, id: number, step: number): void {
  if ((nextStep(library, id, "undo")?.id ?? 0) === step) return;
  throw new RunoutError(
    "conflict",
    "the template set was edited elsewhere meanwhile. Look at it again, and retry.",
  );
}

/** A version that could not be read back would be lost for good. */
export function checkSet(set: TemplateSet): void {
  const fault = templateSetSchema.safeParse(set).error?.issues[0];
  if (fault) throw new RunoutError("usage", `${set.name}: ${fault.path.join(".")}: ${fault.message}.`);
}

export function changeDraft(
  library: Library,
  { id, after, label, draft }: { id: number; after: number; label: string; draft: Draft },
): DraftState {
  const { store } = library;
  checkSet(draftedSet(readVersion(library, id, draft.baseVersion), draft));
  return store.write(() => {
    checkStep(library, id, after);
    store.run("DELETE FROM templateEdits WHERE templateSetId = ? AND undone = 1", id);
    store.insert("templateEdits", {
      templateSetId: id,
      label,
      draft: JSON.stringify(draft),
      ...authorOf(library),
    });
    library.events.changed("templateSets");
    return getDraft(library, id);
  });
}

export function stepDraft(
  library: Library,
  id: number,
  direction: "undo" | "redo",
  confirmedStep?: number,
): DraftState {
  return library.store.write(() => {
    const step = nextStep(library, id, direction);
    if (!step) throw new RunoutError("conflict", `there is nothing to ${direction}.`);
    checkMayTurn(library, step, direction, confirmedStep);
    library.store.update("templateEdits", step.id, { undone: Number(direction === "undo") });
    library.events.changed("templateSets");
    return getDraft(library, id);
  });
}

export function discardDraft(library: Library, id: number): void {
  library.store.run("DELETE FROM templateEdits WHERE templateSetId = ?", id);
  library.events.changed("templateSets");
}

/** Saves `set`, which came of the draft at `step`, as the next version. */
export function closeDraft(
  library: Library,
  id: number,
  { set, step }: { set: TemplateSet; step: number },
  note: string,
): TemplateSetEntry {
  checkSet(set);
  return library.store.write(() => {
    checkStep(library, id, step);
    discardDraft(library, id);
    return saveTemplateSet(library, set, { id, note });
  });
}

export function saveDraft(library: Library, id: number, note: string): TemplateSetEntry {
  const opened = openDraft(library, id);
  if (opened.step === 0)
    throw new RunoutError("conflict", `the template set "${opened.set.name}" has no unsaved edits.`);
  return closeDraft(library, id, opened, note);
}
