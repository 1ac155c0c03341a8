/** Serves the app to this machine's browser, and to nobody who lacks the token in its URL. */
import { getRequestListener } from "@hono/node-server";
import { parse } from "hono/utils/cookie";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { RunoutError } from "../../shared/errors.ts";
import { type Backend, failure } from "../api/app.ts";
import { errorCode, fileError } from "../files/system-errors.ts";

export interface LoopbackServer {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

/** The adapter's own requests cannot be copied, which the app does to measure a body that states no length. */
function standard(request: Request): Request {
  if (request.method === "GET") return request;
  const init = { method: request.method, headers: request.headers, body: request.body, duplex: "half" };
  return new Request(request.url, init);
}

function guarded(backend: Backend, port: number, token: string): (request: Request) => Promise<Response> {
  // A browser sends a host's cookies to all its ports, so each server names its own.
  const cookie = `runout-${port}`;
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  const isToken = (text: string | null | undefined): boolean => {
    const given = Buffer.from(text ?? "");
    return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  };
  return async (request) => {
    const { headers } = request;
    const [host, origin] = [headers.get("Host") ?? "", headers.get("Origin")];
    if (!hosts.includes(host)) return failure("forbidden", "Runout answers only at 127.0.0.1 and localhost.");
    if (origin !== null && origin !== `http://${host}`)
      return failure("forbidden", "other sites may not call Runout.");
    if (isToken(new URL(request.url).searchParams.get("token"))) {
      const response = await backend.fetch(standard(request));
      response.headers.append("Set-Cookie", `${cookie}=${token}; Path=/; HttpOnly; SameSite=Strict`);
      return response;
    }
    // Pages on this machine's other ports count as the same site, and would be sent with the cookie.
    const fromOwnPage = ["same-origin", "none", null].includes(headers.get("Sec-Fetch-Site"));
    const byCookie = fromOwnPage && isToken(parse(headers.get("Cookie") ?? "", cookie)[cookie]);
    if (byCookie || isToken(headers.get("Authorization")?.replace(/^Bearer /i, "")))
      return backend.fetch(standard(request));
    return failure("forbidden", "open the URL that Runout printed when it started, with its token.", 401);
  };
}

/** Port 0 takes any that is free. */
export async function serveOnLoopback(backend: Backend, wantedPort: number = 0): Promise<LoopbackServer> {
  const server = createServer().listen(wantedPort, "127.0.0.1");
  await once(server, "listening").catch((error: unknown) => {
    if (errorCode(error) !== "EADDRINUSE") throw fileError(`port ${wantedPort}`, error);
    throw new RunoutError("conflict", `port ${wantedPort} is in use. Choose another, or leave out --port.`);
  });
  const { port } = server.address() as AddressInfo;
  const token = randomBytes(32).toString("hex");
  const listener = getRequestListener(guarded(backend, port, token), { overrideGlobalObjects: false });
  server.on("request", (request, response) => void listener(request, response));
  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
