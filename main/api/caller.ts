/** Reads who is asking from a request's headers. */
import type { HonoRequest } from "hono";
import { BROWSER_HEADER, type Caller, PERSON_HEADER } from "../../shared/contract/api/callers.ts";
import { name } from "../../shared/contract/api/fields.ts";
import { requestId } from "../../shared/contract/api/requests.ts";
import { RunoutError } from "../../shared/errors.ts";

function personIn(header: string): string {
  try {
    // Other bytes would be read as Latin-1, and the history would keep a garbled name for good.
    if (/^[ -~]*$/.test(header)) return name.parse(decodeURIComponent(header));
  } catch {
    // Refused below.
  }
  throw new RunoutError(
    "usage",
    `${PERSON_HEADER}: give a name of 1 to 200 characters, as percent-encoded UTF-8.`,
  );
}

export function callerOf(request: HonoRequest): Caller {
  const [person, browser] = [request.header(PERSON_HEADER), request.header(BROWSER_HEADER)];
  const fault = requestId.optional().safeParse(browser).error?.issues[0];
  if (fault) throw new RunoutError("usage", `${BROWSER_HEADER}: ${fault.message}.`);
  return { person: person === undefined ? undefined : personIn(person), browser };
}
