/** A typed function for each route: `await api.getRecording({ id: 7 })`. */
import type * as z from "zod";
import type { ApiEvent } from "./events.ts";
import { REQUEST_ID_HEADER } from "./requests.ts";
import type { ApiFailure, OutputOf, Route } from "./route.ts";
import { routes, type Routes } from "./routes.ts";

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly kind: ApiFailure["kind"];
  readonly step: ApiFailure["step"];

  constructor({ kind, message, step }: ApiFailure) {
    super(message);
    this.kind = kind;
    this.step = step;
  }
}

export const isCancellation = (error: unknown): boolean =>
  error instanceof ApiError && error.kind === "cancelled";

interface CallOptions {
  /** Stops waiting for the answer. The work may go on. */
  signal?: AbortSignal;
  /** Stops the work. The call then fails as `cancelled` or, if it was too late for that, answers as usual. */
  cancel?: AbortSignal;
}

type Call<Input, Output> =
  Record<never, never> extends Input
    ? (input?: Input, options?: CallOptions) => Promise<Output>
    : (input: Input, options?: CallOptions) => Promise<Output>;

export type ApiClient = {
  [Name in keyof Routes]: Call<z.input<Routes[Name]["input"]>, OutputOf<Routes[Name]>>;
};

/** Given a URL that begins with `/api/`. */
export type Send = (url: string, init: RequestInit) => Promise<Response> | Response;

function requestFor({ method, path }: Route, input: Record<string, unknown>): [string, RequestInit] {
  const rest = new Map(Object.entries(input).filter(([, value]) => value !== undefined));
  const url = `/api${path}`.replace(/:(\w+)/g, (_, name: string) => {
    rest.delete(name);
    return encodeURIComponent(String(input[name]));
  });
  if (method !== "GET") {
    const body = JSON.stringify(Object.fromEntries(rest));
    return [url, { method, headers: { "Content-Type": "application/json" }, body }];
  }
  const query = new URLSearchParams(
    [...rest].map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );
  return [rest.size > 0 ? `${url}?${query}` : url, { method }];
}

async function failureOf(response: Response): Promise<ApiFailure> {
  const fallback = { kind: "internal", message: `Runout answered with status ${response.status}.` };
  return (await response.json().catch(() => fallback)) as ApiFailure;
}

async function sendCancellably(
  send: Send,
  url: string,
  init: RequestInit,
  cancel: AbortSignal,
): Promise<Response> {
  if (cancel.aborted) throw new ApiError({ kind: "cancelled", message: "the request was cancelled." });
  const id = crypto.randomUUID();
  // If this is lost, the request's own answer still tells what happened.
  const sendCancel = (): void =>
    void Promise.resolve(send(...requestFor(routes.cancelRequest, { id }))).catch(() => undefined);
  cancel.addEventListener("abort", sendCancel);
  try {
    return await send(url, { ...init, headers: { ...init.headers, [REQUEST_ID_HEADER]: id } });
  } finally {
    cancel.removeEventListener("abort", sendCancel);
  }
}

/** A refused call throws an `ApiError`, whose message is meant for a person. */
export function createClient(send: Send = (url, init) => fetch(url, init)): ApiClient {
  const callerOf =
    (route: Route) =>
    async (input: Record<string, unknown> = {}, { signal, cancel }: CallOptions = {}): Promise<unknown> => {
      const [url, init] = requestFor(route, input);
      const response = await (cancel
        ? sendCancellably(send, url, { ...init, signal }, cancel)
        : send(url, { ...init, signal }));
      if (!response.ok) throw new ApiError(await failureOf(response));
      if (route.reply === "stream") return response;
      return route.reply === "bytes" ? response.arrayBuffer() : response.json();
    };
  const callers: unknown = Object.fromEntries(
    Object.entries(routes).map(([name, route]) => [name, callerOf(route)]),
  );
  return callers as ApiClient;
}

/** Ends or throws when the connection does. To reconnect, call it again: each stream opens with a "reset". */
export async function* followEvents(api: ApiClient, signal?: AbortSignal): AsyncGenerator<ApiEvent> {
  const { body } = await api.streamEvents({}, { signal });
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream(), { signal }).getReader();
  try {
    let unfinished = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) yield JSON.parse(line) as ApiEvent;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
