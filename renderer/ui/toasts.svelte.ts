/** Short messages in a corner. A failure stays until it is dismissed. */
import { isCancellation } from "../../shared/contract/api/client.ts";
import { messageOf } from "../../shared/errors.ts";
import { asSentence } from "./messages.ts";

export interface Toast {
  id: number;
  message: string;
  failed: boolean;
  offer?: { label: string; run: () => unknown };
}

const SHOWN_MS = 6000;
const MOST_SHOWN = 4;
let lastId = 0;

export const toasts = $state<{ shown: Toast[] }>({ shown: [] });

export function dismiss(id: number): void {
  toasts.shown = toasts.shown.filter((each) => each.id !== id);
}

function show(added: Omit<Toast, "id">): number {
  const others = toasts.shown.filter(({ message }) => message !== added.message);
  toasts.shown = [...others, { ...added, id: ++lastId }].slice(-MOST_SHOWN);
  return lastId;
}

export function toast(message: string, offer?: Toast["offer"]): void {
  setTimeout(dismiss, SHOWN_MS, show({ message, offer, failed: false }));
}

/** Something was left undone. Like a failure, it stays. */
export function warn(message: string, offer?: Toast["offer"]): void {
  show({ message, offer, failed: true });
}

export function showError(error: unknown): void {
  if (isCancellation(error) || (error instanceof DOMException && error.name === "AbortError")) return;
  show({ message: asSentence(messageOf(error)), failed: true });
}

/** Runs `work`. If it fails, says why and returns undefined. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    showError(error);
    return undefined;
  }
}
