/** Serves the built page. */
import { getMimeType } from "hono/utils/mime";
import { readFile } from "node:fs/promises";
import { join } from "node:path";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  // Components place themselves with style attributes, which can load nothing under this policy.
  "style-src-attr 'unsafe-inline'",
  "img-src 'self' blob:",
  "media-src 'self' blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS: Record<string, string> = {
  "Content-Security-Policy": POLICY.join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

/** No part may begin with a dot or hold anything unusual, so no path leads out of the folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export async function pageFile(folder: string, urlPath: string): Promise<Response | undefined> {
  const path = urlPath === "/" ? "/index.html" : urlPath;
  const body = PLAIN_PATH.test(path) && (await readFile(join(folder, path)).catch(() => undefined));
  if (!body) return undefined;
  const type = getMimeType(path) ?? "application/octet-stream";
  return new Response(new Uint8Array(body), { headers: { "Content-Type": type } });
}
