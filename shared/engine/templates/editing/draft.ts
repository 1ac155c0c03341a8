/** Drafts of a template set, and the bookkeeping that every edit shares. */
import {
  type Draft,
  MOST_TEMPLATES,
  type Template,
  type TemplateSet,
  withTails,
} from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";

export function draftOf({ settings, templates }: TemplateSet, baseVersion: number): Draft {
  return { baseVersion, settings, templates, removedClicks: [], addedClicks: [], addedRecordings: [] };
}

/** The set that saving the draft would give. */
export function draftedSet(base: TemplateSet, draft: Draft): TemplateSet {
  const removed = new Set(draft.removedClicks);
  return {
    ...(draft.tails ? withTails(base, draft.tails) : base),
    source: { ...base.source, recordings: [...base.source.recordings, ...draft.addedRecordings] },
    settings: draft.settings,
    templates: draft.templates,
    clicks: [...base.clicks, ...draft.addedClicks].filter(({ id }) => !removed.has(id)),
  };
}

export const nextClickId = (clicks: readonly { id: number }[]): number =>
  clicks.reduce((next, { id }) => Math.max(next, id + 1), 0);

export type NewTemplate = Omit<Template, "id" | "name" | "enabled"> &
  Partial<Pick<Template, "name" | "enabled">>;

/** Gives the new templates the lowest free numbers, and puts the largest cliques first. */
export function withTemplates(present: readonly Template[], added: readonly NewTemplate[]): Template[] {
  if (present.length + added.length > MOST_TEMPLATES) {
    throw new RunoutError(
      "limit",
      `a set holds at most ${MOST_TEMPLATES} templates. Merge or dissolve some.`,
    );
  }
  const templates = [...present];
  let number = 1;
  for (const template of added) {
    while (templates.some(({ id, name }) => id === `t${number}` || name === `Template ${number}`)) number++;
    templates.push({ id: `t${number}`, name: `Template ${number}`, enabled: true, ...template });
  }
  return templates.sort((a, b) => b.members.length - a.members.length);
}

/** The share of the set's clicks that belong to an enabled template. */
export function shareExplained({ templates, clicks }: Pick<TemplateSet, "templates" | "clicks">): number {
  const explained = new Set(templates.flatMap(({ enabled, members }) => (enabled ? members : [])));
  return explained.size / Math.max(1, clicks.length);
}
