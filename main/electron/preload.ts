/** Runs sandboxed in the page's process, and gives the page `window.desktop`. */
import { contextBridge, ipcRenderer, webUtils } from "electron";
import type { Desktop, DesktopChannel, DesktopCommand } from "../../shared/contract/desktop.ts";

const invoke = <Reply>(channel: DesktopChannel, argument?: unknown): Promise<Reply> =>
  ipcRenderer.invoke(channel, argument);

const desktop: Desktop = {
  choosePaths: (request) => invoke("choosePaths", request),
  pathOf: (file) => webUtils.getPathForFile(file),
  showInFolder: (path) => invoke("showInFolder", path),
  setTheme: (choice) => invoke("setTheme", choice),
  setMenuActions: (actions) => invoke("setMenuActions", actions),
  onCommand(listener) {
    ipcRenderer.on("command" satisfies DesktopChannel, (_event, command: DesktopCommand) =>
      listener(command),
    );
    void invoke("listening");
  },
};

contextBridge.exposeInMainWorld("desktop", desktop);
