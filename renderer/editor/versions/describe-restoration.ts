import type { Restoration } from "../../../shared/contract/api/restorations.ts";
import { methodTitle } from "../../api/workspace.svelte.ts";
import { describeSettings } from "../../catalogue/describe-settings.ts";

export function describeSettingsAndSet({ templateSet, ...restoration }: Restoration): string {
  return (
    describeSettings(restoration) +
    (templateSet ? ` · ${templateSet.name}, version ${templateSet.version}` : "")
  );
}

export function describeRecipe(restoration: Restoration): string {
  return restoration.detected
    ? `${methodTitle(restoration.method)} · ${describeSettingsAndSet(restoration)}`
    : "Manual edits only";
}
