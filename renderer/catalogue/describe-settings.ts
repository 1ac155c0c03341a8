import type { Settings } from "../../shared/contract/parameters.ts";
import { describeValue } from "../../shared/engine/basics/settings.ts";
import { workspace } from "../api/workspace.svelte.ts";

/** Only what differs from the method's defaults. */
export function describeSettings({ method, settings }: { method: string; settings: Settings }): string {
  const parameters = workspace.methods.find(({ name }) => name === method)?.parameters ?? {};
  const changed = Object.entries(settings).filter(([name, value]) => value !== parameters[name]?.default);
  const described = changed.map(([name, value]) => {
    const parameter = parameters[name];
    const unit = parameter?.kind === "number" && parameter.unit ? ` ${parameter.unit}` : "";
    return `${parameter?.label ?? name} ${describeValue(value)}${unit}`;
  });
  return described.join(", ") || "Defaults";
}
