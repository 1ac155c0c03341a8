/** Turns what a person typed, or a form sent, into a method's complete settings. */
import type { Parameter, Parameters, Settings } from "../../contract/parameters.ts";
import { RunoutError } from "../../errors.ts";

const SWITCH_WORDS = new Map([
  ...["on", "true", "yes", "1"].map((word) => [word, true] as const),
  ...["off", "false", "no", "0"].map((word) => [word, false] as const),
]);

/** `repairOrder`, `repair-order` and `repair_order` are one name. */
const simplified = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, "");

export function describeRange(parameter: Parameter): string {
  if (parameter.kind === "switch") return "on or off";
  if (parameter.kind === "choice") return parameter.choices.join(" or ");
  return `${parameter.min} to ${parameter.max}${parameter.unit ? ` ${parameter.unit}` : ""}`;
}

export function describeValue(value: Settings[string]): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return String(value);
}

function parseValue(parameter: Parameter, given: unknown): Settings[string] | undefined {
  const text = String(given).trim().toLowerCase();
  if (parameter.kind === "switch") return SWITCH_WORDS.get(text);
  if (parameter.kind === "choice") return parameter.choices.find((choice) => choice === text);
  const value = text === "" ? NaN : Number(text);
  const inRange = value >= parameter.min && value <= parameter.max;
  return inRange && (!parameter.integer || Number.isInteger(value)) ? value : undefined;
}

/** Fills in the defaults, and refuses unknown names and values out of range. */
export function resolveSettings(
  owner: { name: string; parameters: Parameters },
  given: Record<string, unknown> = {},
): Settings {
  const names = Object.keys(owner.parameters);
  const settings: Settings = Object.fromEntries(names.map((name) => [name, owner.parameters[name].default]));
  for (const [spelling, text] of Object.entries(given)) {
    const name = names.find((candidate) => simplified(candidate) === simplified(spelling));
    if (name === undefined) {
      throw new RunoutError(
        "usage",
        `${owner.name} has no setting "${spelling}". It has: ${names.join(", ")}.`,
      );
    }
    const parameter = owner.parameters[name];
    const value = parseValue(parameter, text);
    if (value === undefined) {
      const number = parameter.kind === "number" && (parameter.integer ? "a whole number" : "a number");
      const expected = `${number ? `${number} from ` : ""}${describeRange(parameter)}`;
      throw new RunoutError("usage", `${name} must be ${expected}, not "${String(text)}".`);
    }
    settings[name] = value;
  }
  return settings;
}
