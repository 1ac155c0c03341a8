/** The desktop app's life, from launch to quit. It opens no port. */
import { app, type BrowserWindow, dialog, protocol } from "electron";
import { createClient } from "../../shared/contract/api/client.ts";
import type { DesktopCommand } from "../../shared/contract/desktop.ts";
import { messageOf } from "../../shared/errors.ts";
import { type Backend, openBackend } from "../api/app.ts";
import { connectBridge } from "./bridge.ts";
import { harden } from "./hardening.ts";
import { pathsToOpen } from "./launch-arguments.ts";
import { Mailbox } from "./mailbox.ts";
import { mayServe, ORIGIN, SCHEME } from "./origin.ts";
import { createWindow, followQueue, guardClosing } from "./window.ts";

async function showApp(backend: Backend, commands: Mailbox<DesktopCommand>): Promise<BrowserWindow> {
  harden();
  protocol.handle(SCHEME, (request) =>
    mayServe(request) ? backend.fetch(request) : new Response(null, { status: 403 }),
  );
  const api = createClient((url, init) => backend.fetch(new Request(ORIGIN + url, init)));
  const window = await createWindow();
  connectBridge(window, commands);
  guardClosing(window, api, () => backend.close());
  // Without its progress bar the app still works.
  followQueue(window, api).catch(console.error);
  // Closing the window while it loads rejects this, and is no failure.
  window.loadURL(`${ORIGIN}/`).catch(console.error);
  return window;
}

/** Runs before the app is ready: the scheme and `open-file` cannot wait. */
function start(): void {
  const paths = pathsToOpen(process.argv, process.cwd(), process.defaultApp === true);
  // A second instance's argv arrives reordered, so it sends its paths as data.
  if (!app.requestSingleInstanceLock({ paths })) return app.quit();

  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);

  const commands = new Mailbox<DesktopCommand>();
  let window: BrowserWindow | undefined;
  function open(files: string[]): void {
    if (files.length > 0) commands.post({ type: "open", paths: files });
    if (!window || window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  }
  open(paths);
  app.on("second-instance", (_event, _argv, _folder, data) =>
    open((data as { paths?: string[] } | null)?.paths ?? []),
  );
  app.on("open-file", (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.on("window-all-closed", () => app.quit());

  app
    .whenReady()
    .then(async () => (window = await showApp(await openBackend(), commands)))
    .catch((error: unknown) => {
      dialog.showErrorBox("Runout could not start", messageOf(error));
      app.exit(1);
    });
}

start();
