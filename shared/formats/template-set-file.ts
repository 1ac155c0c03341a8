import { type TemplateSet, templateSetSchema } from "../contract/template-set.ts";
import { parseVersionedJson } from "./versioned-json.ts";

export const LARGEST_TEMPLATE_SET_BYTES = 64 * 2 ** 20;

/** `name` is the file's, for messages. */
export function parseTemplateSet(name: string, text: string): TemplateSet {
  const format = {
    id: "runout-template-set",
    noun: "a template set",
    newestVersion: 2,
    schema: templateSetSchema,
  };
  return parseVersionedJson(name, text, format);
}

/** A set has one spelling, with its fields in the schema's order, so that its SHA-256 is that of its file. */
export function formatTemplateSet(set: TemplateSet): string {
  return JSON.stringify(templateSetSchema.safeParse(set).data ?? set);
}
