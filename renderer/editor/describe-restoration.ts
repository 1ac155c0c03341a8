import type { Restoration } from "../../shared/contract/api/restorations.ts";
import { methodTitle, workspace } from "../api/workspace.svelte.ts";

/** Sensitivity, and whatever else is not the method's default. */
export function describeSettings({ method, settings, templateSet }: Restoration): string {
  const parameters = workspace.methods.find(({ name }) => name === method)?.parameters ?? {};
  const notable = Object.entries(settings)
    .filter(([name, value]) => name === "sensitivity" || value !== parameters[name]?.default)
    .map(([name, value]) => `${parameters[name]?.label ?? name} ${value}`);
  return [...notable, ...(templateSet ? [`${templateSet.name}, version ${templateSet.version}`] : [])].join(
    " · ",
  );
}

export function describeRecipe(restoration: Restoration): string {
  return restoration.detected
    ? `${methodTitle(restoration.method)} · ${describeSettings(restoration)}`
    : "Manual edits only";
}
