import type { ApiEvent, eventRoutes } from "../../../shared/contract/api/events.ts";
import type { Handlers } from "../handlers.ts";

/** A reader this far behind is cut off, and starts afresh when it reconnects. */
const MOST_UNREAD_EVENTS = 10_000;

export const eventHandlers: Handlers<typeof eventRoutes> = {
  streamEvents(_, { workspace }) {
    let stopListening: () => void;
    const body = new ReadableStream<Uint8Array>({
      start(stream) {
        const send = (event: ApiEvent): void => {
          stream.enqueue(new TextEncoder().encode(`${JSON.stringify(event)}\n`));
          if ((stream.desiredSize ?? 0) > -MOST_UNREAD_EVENTS) return;
          stopListening();
          stream.close();
        };
        stopListening = workspace.events.listen(send);
        send({ type: "reset" });
      },
      // Electron never aborts a request's signal, so this is the only notice that the reader has gone.
      cancel: () => stopListening(),
    });
    return new Response(body, { headers: { "Content-Type": "application/x-ndjson" } });
  },
};
