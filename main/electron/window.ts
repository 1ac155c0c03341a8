/** The one window. Closing it quits. */
import { app, BrowserWindow, dialog, nativeTheme, powerSaveBlocker, screen } from "electron";
import { join } from "node:path";
import { type ApiClient, followEvents } from "../../shared/contract/api/client.ts";
import { webPreferences } from "./hardening.ts";
import { isWorking, progressBarOf, QUIT_ANYWAY, quitWarningOf } from "./queue-signals.ts";
import { fitBounds, LEAST_SIZE, readPlace, writePlace } from "./window-place.ts";

/** The labels of the exports and imports that are under way, by id. */
const activities = new Map<number, string>();

const placeFile = (): string => join(app.getPath("userData"), "window.json");

export async function createWindow(): Promise<BrowserWindow> {
  const place = await readPlace(placeFile());
  const workAreas = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const window = new BrowserWindow({
    ...fitBounds(place?.bounds, workAreas),
    minWidth: LEAST_SIZE.width,
    minHeight: LEAST_SIZE.height,
    title: "Runout",
    backgroundColor: nativeTheme.shouldUseDarkColors ? "#16191e" : "#ffffff",
    webPreferences,
  });
  if (place?.maximised) window.maximize();
  window.webContents.on("render-process-gone", (_event, { reason }) => {
    if (reason !== "clean-exit") void offerReload(window);
  });
  return window;
}

async function offerReload(window: BrowserWindow): Promise<void> {
  const detail = "Your work is saved, and the queue is still running.";
  await dialog.showMessageBox(window, {
    type: "error",
    message: "The window stopped working.",
    detail,
    buttons: ["Reload"],
  });
  window.webContents.reload();
}

/** Shows the queue's progress on the app's icon, and keeps the computer awake for it. */
export async function followQueue(window: BrowserWindow, api: ApiClient): Promise<void> {
  let blocker: number | undefined;
  for await (const event of followEvents(api)) {
    if (event.type === "activity" && event.activity.finished) activities.delete(event.activity.id);
    else if (event.type === "activity") activities.set(event.activity.id, event.activity.label);
    const changed = event.type === "reset" || (event.type === "changed" && event.topics.includes("jobs"));
    const queue =
      event.type === "queue"
        ? event.queue
        : changed
          ? await api.getQueue().catch(() => undefined)
          : undefined;
    if (window.isDestroyed()) return;
    if (!queue) continue;
    window.setProgressBar(...progressBarOf(queue));
    if (isWorking(queue)) blocker ??= powerSaveBlocker.start("prevent-app-suspension");
    else if (blocker !== undefined && powerSaveBlocker.stop(blocker)) blocker = undefined;
  }
}

/** Quitting closes the window first, so every way out passes through here. */
export function guardClosing(window: BrowserWindow, api: ApiClient, shutDown: () => Promise<void>): void {
  let closing = false;
  async function close(): Promise<void> {
    const warning = await api.getQueue().then(
      (queue) => quitWarningOf(queue, [...activities.values()]),
      () => undefined,
    );
    if (warning && (await dialog.showMessageBox(window, warning)).response !== QUIT_ANYWAY) return;
    const place = { version: 1, bounds: window.getNormalBounds(), maximised: window.isMaximized() } as const;
    window.hide();
    await Promise.allSettled([writePlace(placeFile(), place), shutDown()]);
    window.destroy();
  }
  window.on("close", (event) => {
    event.preventDefault();
    if (closing) return;
    closing = true;
    void close().finally(() => (closing = false));
  });
}
