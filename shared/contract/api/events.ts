/** What the server tells the page unasked: one JSON object a line, in one streamed body. */
import type { Span } from "../alarm.ts";
import type { QueueState } from "./queue.ts";
import { route } from "./route.ts";

export const TOPICS = [
  "recordings",
  "collections",
  "sources",
  "presets",
  "exportProfiles",
  "templateSets",
  "jobs",
  "restorations",
  "tracks",
  "finishes",
  "spots",
  "notes",
  "history",
] as const;
export type Topic = (typeof TOPICS)[number];

/** Work that a request is waiting for, such as adding files. */
export interface Activity {
  id: number;
  label: string;
  done: number;
  total: number;
  finished: boolean;
}

export type ApiEvent =
  /** Opens every stream, and follows a switch of library: load everything again. */
  | { type: "reset" }
  /** Load these again. A change by another process names every topic. */
  | { type: "changed"; topics: Topic[] }
  /** A few times a second while jobs run. */
  | { type: "queue"; queue: QueueState }
  | { type: "activity"; activity: Activity }
  /** An edit, undo or redo in this process. */
  | { type: "edited"; recordingId: number; restorationId: number; revision: number; spans: Span[] }
  /** A change of one recording's finish in this process, sooner than its topic tells it. */
  | { type: "finish"; recordingId: number; stamp: string };

export const eventRoutes = {
  /** Use `followEvents` of the client. */
  streamEvents: route("GET", "/events").stream(),
};
