/** The one stream of events from the server, and the state that it keeps current. */
import { ApiError, followEvents } from "../../shared/contract/api/client.ts";
import { type Activity, type ApiEvent, type Topic, TOPICS } from "../../shared/contract/api/events.ts";
import type { QueueState } from "../../shared/contract/api/queue.ts";
import { api } from "./client.ts";

const RECONNECT_MS = 1500;

class Server {
  /** "refused": it was restarted, and this page's token is no longer the right one. */
  connection = $state<"open" | "lost" | "refused">("open");
  queue = $state.raw<QueueState>();
  activities = $state.raw<Activity[]>([]);
  resets = $state(0);
  /** How often each topic has changed. Reading one in an effect subscribes to it. */
  readonly changes = $state(Object.fromEntries(TOPICS.map((topic) => [topic, 0])) as Record<Topic, number>);
}

export const server = new Server();

function receive(event: ApiEvent): void {
  if (event.type === "reset") {
    server.connection = "open";
    server.activities = [];
    server.resets++;
  } else if (event.type === "changed") {
    for (const topic of event.topics) server.changes[topic]++;
  } else if (event.type === "queue") {
    server.queue = event.queue;
  } else if (event.type === "activity") {
    const others = server.activities.filter(({ id }) => id !== event.activity.id);
    server.activities = event.activity.finished ? others : [...others, event.activity];
  }
}

/** Follows the server for as long as the page lives. */
export async function followServer(): Promise<never> {
  for (;;) {
    try {
      for await (const event of followEvents(api)) receive(event);
      server.connection = "lost";
    } catch (error) {
      server.connection = error instanceof ApiError && error.kind === "forbidden" ? "refused" : "lost";
    }
    await new Promise((resume) => setTimeout(resume, RECONNECT_MS));
  }
}
