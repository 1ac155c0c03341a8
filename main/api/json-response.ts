/** A large edit's answer lists every alarm that it changed. Spelled at one go, it would hold up all other requests. */
import { setImmediate } from "node:timers/promises";

const ITEMS_A_PIECE = 4000;

const isLong = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > ITEMS_A_PIECE;

function* piecesOf(output: object): Generator<string> {
  let separator = "{";
  for (const [name, value] of Object.entries(output).filter(([, each]) => each !== undefined)) {
    yield `${separator}${JSON.stringify(name)}:${isLong(value) ? "" : JSON.stringify(value)}`;
    separator = ",";
    if (!isLong(value)) continue;
    for (let at = 0; at < value.length; at += ITEMS_A_PIECE)
      yield (at === 0 ? "[" : ",") + JSON.stringify(value.slice(at, at + ITEMS_A_PIECE)).slice(1, -1);
    yield "]";
  }
  yield "}";
}

export function jsonResponse(output: unknown): Response {
  const isRecord = typeof output === "object" && output !== null && !Array.isArray(output);
  if (!isRecord || !Object.values(output).some(isLong)) return Response.json(output ?? null);
  const pieces = piecesOf(output);
  const body = new ReadableStream<Uint8Array>({
    async pull(stream) {
      await setImmediate();
      const { done, value } = pieces.next();
      if (done) stream.close();
      else stream.enqueue(new TextEncoder().encode(value));
    },
  });
  return new Response(body, { headers: { "Content-Type": "application/json" } });
}
