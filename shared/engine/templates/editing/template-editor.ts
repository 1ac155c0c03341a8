/** A person's edits of a template set. Each takes a draft and gives the next, so undo only has to keep the old one. */
import {
  type Draft,
  type ExampleClick,
  MOST_TEMPLATES,
  type Template,
} from "../../../contract/template-set.ts";
import { RunoutError } from "../../../errors.ts";
import { averageAround, averageWithin, cropped } from "./alignment.ts";
import { bisect } from "./bisect.ts";
import { type NewTemplate, withTemplates } from "./draft.ts";
import { type SimilarityGraph, layOutGraph } from "./graph-layout.ts";
import { makeTemplates } from "../learn.ts";
import { learningParameters } from "../learning-parameters.ts";
import { centreOf, SHORTEST_TEMPLATE } from "../make-template.ts";
import { pulseOf, type SimilarityMatrix, similarityMatrix, subMatrix } from "../similarity.ts";

export type TemplateEdit =
  | { action: "regroup"; settings: Draft["settings"] }
  | { action: "rename"; id: string; name: string }
  | { action: "trim"; id: string; start: number; end: number }
  | { action: "split"; id: string }
  /** Dissolving removes a template and keeps its clicks. */
  | { action: "enable" | "disable" | "merge" | "dissolve"; ids: string[] }
  | { action: "removeClick"; click: number };

function usable(samples: number[] | undefined): number[] {
  if (samples && samples.length >= SHORTEST_TEMPLATE) return samples;
  throw new RunoutError(
    "usage",
    `that would leave a template under ${SHORTEST_TEMPLATE} samples, which anything matches.`,
  );
}

export class TemplateEditor {
  readonly #clicks: readonly ExampleClick[];
  readonly #sampleRate: number;
  readonly #indexOfId: Map<number, number>;
  #similarities: SimilarityMatrix | undefined;

  /** `clicks` are those of the base version and those added since, whether or not they have been removed. */
  constructor(clicks: readonly ExampleClick[], sampleRate: number) {
    this.#clicks = clicks;
    this.#sampleRate = sampleRate;
    this.#indexOfId = new Map(clicks.map(({ id }, index) => [id, index]));
  }

  get #matrix(): SimilarityMatrix {
    return (this.#similarities ??= similarityMatrix(this.#clicks, this.#sampleRate));
  }

  graph(): SimilarityGraph {
    return layOutGraph(this.#clicks, this.#matrix);
  }

  apply(draft: Draft, edit: TemplateEdit): Draft {
    if (edit.action === "regroup") return this.#regroup({ ...draft, settings: edit.settings });
    if (edit.action === "removeClick") return this.#removeClick(draft, edit.click);
    const ids = "id" in edit ? [edit.id] : edit.ids;
    const chosen = draft.templates.filter(({ id }) => ids.includes(id));
    if (chosen.length === 0) throw new RunoutError("missing", "that template is no longer in the set.");
    const others = draft.templates.filter((template) => !chosen.includes(template));
    const changed = (change: (template: Template) => Partial<Template>): Draft => ({
      ...draft,
      templates: draft.templates.map((each) =>
        chosen.includes(each) ? { ...each, ...change(each), edited: true } : each,
      ),
    });
    switch (edit.action) {
      case "rename":
        return changed(() => ({ name: edit.name }));
      case "trim":
        return changed(({ samples }) => ({ samples: usable(cropped(samples, edit.start, edit.end)) }));
      case "enable":
      case "disable":
        return changed(() => ({ enabled: edit.action === "enable" }));
      case "dissolve":
        return { ...draft, templates: others };
      case "merge":
        return { ...draft, templates: withTemplates([...others, this.#merge(chosen)], []) };
      case "split": {
        const [larger, smaller] = this.#split(chosen[0]);
        return { ...draft, templates: withTemplates([...others, { ...chosen[0], ...larger }], [smaller]) };
      }
    }
  }

  #indices(ids: readonly number[]): number[] {
    return ids.flatMap((id) => this.#indexOfId.get(id) ?? []);
  }

  #pulses(ids: readonly number[]): number[][] {
    return this.#indices(ids).map((index) => pulseOf(this.#clicks[index]));
  }

  #regroup(draft: Draft): Draft {
    const kept = draft.templates.filter(({ edited, enabled }) => edited || !enabled);
    const taken = new Set([...draft.removedClicks, ...kept.flatMap(({ members }) => members)]);
    const free = this.#clicks.filter(({ id }) => !taken.has(id));
    const matrix = subMatrix(this.#matrix, this.#indices(free.map(({ id }) => id)));
    return { ...draft, templates: withGroups(kept, free, matrix, draft.settings) };
  }

  /** It leaves the set, not only its template: `auto` learns from every click of a set. */
  #removeClick(draft: Draft, click: number): Draft {
    const templates = draft.templates.flatMap((template) => {
      if (!template.members.includes(click)) return template;
      const members = template.members.filter((member) => member !== click);
      if (members.length === 0) return [];
      return {
        ...template,
        members,
        samples: averageWithin(template.samples, this.#pulses(members)) ?? template.samples,
      };
    });
    return { ...draft, templates, removedClicks: [...new Set([...draft.removedClicks, click])] };
  }

  /** The largest gives its name. A template that came without clicks counts as one. */
  #merge(templates: Template[]): Template {
    const [largest] = templates.toSorted((a, b) => b.members.length - a.members.length);
    const pulses = templates.flatMap(({ members, samples }) =>
      members.length > 0 ? this.#pulses(members) : [samples],
    );
    return {
      ...largest,
      edited: true,
      enabled: templates.some(({ enabled }) => enabled),
      samples: usable(averageAround(largest.samples, pulses)),
      members: [...new Set(templates.flatMap(({ members }) => members))].sort((a, b) => a - b),
    };
  }

  /** The larger group comes first. */
  #split({ members, enabled }: Template): NewTemplate[] {
    const indices = this.#indices(members).sort((a, b) => a - b);
    if (indices.length < 2) throw new RunoutError("usage", "a template needs two clicks to be split.");
    return bisect(subMatrix(this.#matrix, indices))
      .map((rows) => {
        const group = rows.map((row) => indices[row]);
        const ids = group.map((index) => this.#clicks[index].id);
        const centre = this.#clicks[centreOf(group, this.#matrix)];
        const samples = usable(averageAround(pulseOf(centre), this.#pulses(ids)));
        return { enabled, edited: true, samples, members: ids };
      })
      .sort((a, b) => b.members.length - a.members.length);
  }
}

/** Adds the cliques of `free`, which are clicks of no template, to the templates that are `kept`. */
export function withGroups(
  kept: readonly Template[],
  free: readonly ExampleClick[],
  matrix: SimilarityMatrix,
  settings: Draft["settings"],
): Template[] {
  const mostTemplates = Math.min(learningParameters.mostTemplates.default, MOST_TEMPLATES - kept.length);
  const groups = makeTemplates(free, matrix, { ...settings, mostTemplates });
  return withTemplates(
    kept,
    groups.map(({ samples, members }) => ({ samples, members })),
  );
}
