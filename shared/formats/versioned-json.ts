/** Reads Runout's own JSON formats, which all begin with a `format` and a `version`. */
import type { ZodType } from "zod";
import { messageOf, RunoutError } from "../errors.ts";

export interface JsonFormat<T> {
  /** The value of the `format` field. */
  id: string;
  /** As in "this is not a template set". */
  noun: string;
  newestVersion: number;
  schema: ZodType<T>;
}

/** Checks `value`, and names the first field that is wrong. `name` is the file's, for messages. */
export function checked<T>(name: string, schema: ZodType<T>, value: unknown, within: PropertyKey[] = []): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const field = [...within, ...path].map(String).join(".");
  throw new RunoutError("malformed", `${name}: ${field ? `the field ${field} is wrong: ` : ""}${message}.`);
}

export function parseVersionedJson<T>(name: string, text: string, format: JsonFormat<T>): T {
  let value: { format?: unknown; version?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const cause =
      text.trim() === "" ? "it is empty" : `it is not valid JSON (${messageOf(error).replace(/\s+/g, " ")})`;
    throw new RunoutError("malformed", `${name}: this is not ${format.noun}: ${cause}.`);
  }
  if (value?.format !== format.id) {
    throw new RunoutError(
      "malformed",
      `${name}: this is not ${format.noun}: its "format" is not "${format.id}".`,
    );
  }
  if (typeof value.version === "number" && value.version > format.newestVersion) {
    throw new RunoutError(
      "unsupported",
      `${name}: this is ${format.noun} of version ${value.version}, and this Runout reads up to version ` +
        `${format.newestVersion}. Upgrade Runout to open it.`,
    );
  }
  return checked(name, format.schema, value);
}
