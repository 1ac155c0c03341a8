/** How a route is declared. The server's handlers and the client both take their types from these. */
import * as z from "zod";
import type { ErrorKind } from "../../errors.ts";
import type { OwnedStep } from "./callers.ts";

export type HttpMethod = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

export interface Route<Input extends z.ZodObject = z.ZodObject, Output = unknown> {
  method: HttpMethod;
  /** Below `/api`. A `:name` is filled from the input; the rest is the query of a GET, or else the JSON body. */
  path: string;
  input: Input;
  reply: "json" | "bytes" | "stream";
  /** Never set: it only carries the type. */
  output?: Output;
}

interface RouteBuilder<Input extends z.ZodObject> {
  /** With no type given, the reply is `null`. */
  json<Output = null>(): Route<Input, Output>;
  bytes(): Route<Input, ArrayBuffer>;
  /** The client gets the response itself, to read as it arrives. */
  stream(): Route<Input, Response>;
}

export function route<Shape extends z.ZodRawShape = Record<never, never>>(
  method: HttpMethod,
  path: string,
  shape: Shape = {} as Shape,
): RouteBuilder<z.ZodObject<Shape, z.core.$strict>> {
  const declared = { method, path, input: z.strictObject(shape) };
  return {
    json: () => ({ ...declared, reply: "json" }),
    bytes: () => ({ ...declared, reply: "bytes" }),
    stream: () => ({ ...declared, reply: "stream" }),
  };
}

export type OutputOf<R> = R extends Route<z.ZodObject, infer Output> ? Output : never;

/** The body of every reply that is not a success. */
export interface ApiFailure {
  kind: ErrorKind | "forbidden" | "cancelled" | "internal";
  message: string;
  /** Of an undo or redo that was refused because the step is another's. */
  step?: OwnedStep;
}
