/**
 * Who this page is. A browser keeps its own name and id, in cookies, since those outlast a change of the server's
 * port. The desktop app has one user, whose name is the machine's.
 */
import { type Caller, DESKTOP, wellFormed } from "../../shared/contract/api/callers.ts";

/** Browsers keep no cookie longer than 400 days, so each visit renews them. */
const LIFE_SECONDS = 400 * 86_400;

const isBrowser = "document" in globalThis && location.protocol.startsWith("http");
/** For as long as the page lives, should the cookies be refused or cleared. */
const known: Caller = {};

function read(field: keyof Caller): string | undefined {
  const text = new RegExp(`(?:^|; )runout-${field}=([^;]+)`).exec(document.cookie)?.[1];
  try {
    return text ? decodeURIComponent(text) : known[field];
  } catch {
    return known[field];
  }
}

function keep(field: keyof Caller, value: string | undefined): void {
  if (!isBrowser || !value) return;
  known[field] = value;
  const text = encodeURIComponent(wellFormed(value));
  document.cookie = `runout-${field}=${text}; Path=/; SameSite=Strict; Max-Age=${LIFE_SECONDS}`;
}

if (isBrowser) {
  keep("browser", read("browser") ?? crypto.randomUUID());
  keep("person", read("person"));
}

export const thisCaller = (): Caller =>
  isBrowser ? { person: read("person"), browser: read("browser") } : { browser: DESKTOP };

export const keepName = (name: string): void => keep("person", name);
