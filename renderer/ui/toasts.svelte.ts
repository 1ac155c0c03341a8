/** Short messages in a corner. A failure stays until it is dismissed, and a refusal until something else succeeds. */
import { untrack } from "svelte";
import { ApiError, isCancellation } from "../../shared/contract/api/client.ts";
import { messageOf, RunoutError } from "../../shared/errors.ts";
import { asSentence } from "./messages.ts";

export interface Toast {
  id: number;
  message: string;
  failed: boolean;
  /** When a request was turned down as it was put. Nothing is broken, so later work outdates the message. */
  refusedAt?: number;
  offer?: { label: string; run: () => unknown };
}

const SHOWN_MS = 6000;
/** A refusal stays long enough to be read, though the next key succeeds. */
const LEAST_SHOWN_MS = 3000;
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

/** Something was left undone. Like a failure, it stays. Returns its id, for `dismiss`. */
export function warn(message: string, offer?: Toast["offer"]): number {
  return show({ message, offer, failed: true });
}

export function showError(error: unknown): void {
  if (isCancellation(error) || (error instanceof DOMException && error.name === "AbortError")) return;
  const isRefusal =
    (error instanceof ApiError || error instanceof RunoutError) && ["usage", "limit"].includes(error.kind);
  show({
    message: asSentence(messageOf(error)),
    failed: true,
    refusedAt: isRefusal ? Date.now() : undefined,
  });
}

function dismissRefusals(among: Toast[]): void {
  for (const { id, refusedAt } of among) {
    if (refusedAt !== undefined)
      setTimeout(dismiss, Math.max(0, refusedAt + LEAST_SHOWN_MS - Date.now()), id);
  }
}

/** Runs `work`. If it fails, says why and returns undefined. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  const earlier = untrack(() => toasts.shown);
  try {
    const result = await work();
    dismissRefusals(earlier);
    return result;
  } catch (error) {
    showError(error);
    return undefined;
  }
}
