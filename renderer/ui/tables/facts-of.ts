import { formatCount } from "../format.ts";

/** "originationDate" and "origination_date" both become "Origination date". */
function asLabel(key: string): string {
  const words = key.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Any nest of fields as label and text, without the empty ones. */
export function factsOf(fields: object): [string, string][] {
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]): [string, string][] => {
    if (value === null || value === undefined || value === "") return [];
    if (!Array.isArray(value))
      return typeof value === "object" ? factsOf(value) : [[asLabel(key), String(value)]];
    const isText = value.every((item) => typeof item !== "object");
    return value.length === 0 ? [] : [[asLabel(key), isText ? value.join("\n") : formatCount(value.length)]];
  });
}
