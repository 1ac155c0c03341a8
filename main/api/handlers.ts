/** Binds a table of routes to the functions that answer them. */
import type { Context, Hono } from "hono";
import { basename } from "node:path";
import type * as z from "zod";
import type { GivenFile } from "../../shared/contract/api/fields.ts";
import { REQUEST_ID_HEADER } from "../../shared/contract/api/requests.ts";
import type { OutputOf, Route } from "../../shared/contract/api/route.ts";
import { routes } from "../../shared/contract/api/routes.ts";
import { RunoutError } from "../../shared/errors.ts";
import { readBytes } from "../files/read-text.ts";
import { onBehalfOf } from "../library/callers.ts";
import type { Library } from "../library/library.ts";
import type { Workspace } from "../library/workspace/workspace.ts";
import { callerOf } from "./caller.ts";
import { Cancellations } from "./cancellation.ts";
import { jsonResponse } from "./json-response.ts";

const { cancelRequest, ...libraryRoutes } = routes;

export interface Services {
  /** The one that was open when the request arrived. */
  library: Library;
  workspace: Workspace;
  /** Aborts when the request is cancelled. Long work takes it, and checks it just before it writes. */
  signal: AbortSignal;
}

type Answer<Output> = [Output] extends [null] ? unknown : Output | Promise<Output>;

export type Handlers<Table extends Record<string, Route>> = {
  [Name in keyof Table]: (
    input: z.output<Table[Name]["input"]>,
    services: Services,
  ) => Answer<OutputOf<Table[Name]>>;
};

/** In a URL everything is text, so a field that will not take text is given what the text means as JSON. */
function fromUrl({ input }: Route, fields: Record<string, string>): Record<string, unknown> {
  const entries = Object.entries(fields).map(([name, text]) => {
    const field = Object.hasOwn(input.shape, name) ? (input.shape[name] as z.ZodType) : undefined;
    try {
      return [name, field?.safeParse(text).success ? text : JSON.parse(text)];
    } catch {
      return [name, text];
    }
  });
  return Object.fromEntries(entries);
}

async function bodyOf({ req }: Context): Promise<object> {
  const text = await req.text();
  try {
    const body: unknown = JSON.parse(text || "{}");
    if (typeof body === "object" && body !== null && !Array.isArray(body)) return body;
  } catch {
    // Refused below.
  }
  throw new RunoutError("usage", "the request's body must be a JSON object.");
}

async function inputOf(route: Route, context: Context): Promise<unknown> {
  const query = { ...context.req.query() };
  // The host has read this already.
  delete query.token;
  const given = route.method === "GET" ? fromUrl(route, query) : await bodyOf(context);
  const result = route.input.safeParse({ ...given, ...fromUrl(route, context.req.param()) });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new RunoutError("usage", `${path.length > 0 ? `${path.join(".")}: ` : ""}${message}.`);
}

function mountRoute(app: Hono, route: Route, answer: (context: Context) => Promise<unknown>): void {
  app.on(route.method, `/api${route.path}`, async (context) => {
    const output = await onBehalfOf(callerOf(context.req), () => answer(context));
    if (route.reply === "stream") return output as Response;
    if (route.reply === "json") return jsonResponse(output);
    return new Response(output as ArrayBuffer, { headers: { "Content-Type": "application/octet-stream" } });
  });
}

/** A cancel needs no library, and would come too late if it waited for one to open. */
export function mount(app: Hono, workspace: Workspace, handlers: Handlers<typeof libraryRoutes>): void {
  const cancellations = new Cancellations();
  mountRoute(app, cancelRequest, async (context) => {
    const { id } = (await inputOf(cancelRequest, context)) as { id: string };
    return { cancelled: await cancellations.cancel(id) };
  });
  for (const [name, route] of Object.entries(libraryRoutes)) {
    const handler = handlers[name as keyof typeof libraryRoutes];
    mountRoute(app, route, (context) =>
      cancellations.run(context.req.header(REQUEST_ID_HEADER), async (signal) => {
        const input = await inputOf(route, context);
        return workspace.serve((library) => handler(input as never, { library, workspace, signal }), signal);
      }),
    );
  }
}

export async function readGivenFile(
  file: GivenFile,
  mostBytes: number,
): Promise<{ name: string; bytes: Buffer }> {
  if ("path" in file) return { name: basename(file.path), bytes: await readBytes(file.path, mostBytes) };
  const bytes = Buffer.from(file.base64, "base64");
  if (bytes.length <= mostBytes) return { name: file.name, bytes };
  throw new RunoutError(
    "limit",
    `${file.name}: this file is larger than the limit of ${mostBytes / 2 ** 20} MB for its kind.`,
  );
}
