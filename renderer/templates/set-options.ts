/** Template sets as choices to restore with. */
import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
import { nameOf, workspace } from "../api/workspace.svelte.ts";
import { counted, formatMoment } from "../ui/format.ts";

export const isEmptySet = ({ versions: [newest] }: TemplateSetEntry): boolean =>
  newest.templates + newest.clicks + newest.tails === 0;

/** An empty set is listed only while it is the `chosen` one. Sets of one name also say what they hold. */
export function setOptions(none: string, chosen: number | null): { value: number | null; label: string }[] {
  const offered = workspace.templateSets.filter((set) => set.id === chosen || !isEmptySet(set));
  const options = offered.map(({ id, name, versions: [{ clicks, createdAt }] }) => {
    const label = nameOf(workspace.templateSets, id) ?? name;
    const detail = label === name ? "" : `: ${counted(clicks, "click")}, ${formatMoment(createdAt)}`;
    return { value: id, label: label + detail };
  });
  return [{ value: null, label: none }, ...options];
}
