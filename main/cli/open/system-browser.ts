/** The desktop that the command was started on. */
import { spawn } from "node:child_process";

export function hasDisplay(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): boolean {
  if (platform === "darwin" || platform === "win32") return !env.SSH_CONNECTION;
  return Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

/** No shell takes part, so nothing in the URL needs quoting. */
function browserCommand(url: string, platform: NodeJS.Platform): [string, string[]] {
  if (platform === "win32") return ["rundll32", ["url.dll,FileProtocolHandler", url]];
  return [platform === "darwin" ? "open" : "xdg-open", [url]];
}

export function openInBrowser(url: string, onFailure: () => void): void {
  const opener = spawn(...browserCommand(url, process.platform), { stdio: "ignore", detached: true });
  opener.on("error", onFailure).on("exit", (code) => code && onFailure());
  opener.unref();
}
