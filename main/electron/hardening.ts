/** Everything that the page is denied. Its content security policy comes with the page. */
import { app, session, type WebPreferences } from "electron";
import { installedPath } from "../installation.ts";
import { isOwnUrl } from "./origin.ts";

export const webPreferences: WebPreferences = {
  preload: installedPath("dist/main/preload.cjs"),
  contextIsolation: true,
  sandbox: true,
  nodeIntegration: false,
  webviewTag: false,
  navigateOnDragDrop: false,
  // The spelling checker would download dictionaries.
  spellcheck: false,
  // Playback is fed from the page, also while the window is hidden.
  backgroundThrottling: false,
};

/** Call once the app is ready, before a window is made. */
export function harden(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerEnabled(false);
  const network = { urls: ["http://*/*", "https://*/*", "ws://*/*", "wss://*/*"] };
  defaultSession.webRequest.onBeforeRequest(network, (_details, answer) => answer({ cancel: true }));

  app.on("web-contents-created", (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
    contents.on("will-attach-webview", (event) => event.preventDefault());
    contents.on("will-frame-navigate", (event) => {
      if (!isOwnUrl(event.url)) event.preventDefault();
    });
  });
}
