/** Opens the app in Electron, or else in a browser, or else prints its address. */
import { installedPath } from "../../installation.ts";
import { serve } from "../commands/serve.ts";
import { print } from "../terminal.ts";
import { electronPackage } from "./electron-binary.ts";
import { runElectron } from "./run-electron.ts";
import { hasDisplay, openInBrowser } from "./system-browser.ts";

const tell = (line: string): void => void process.stderr.write(`${line}\n`);

export async function openApp(): Promise<void> {
  if (!hasDisplay(process.platform, process.env)) {
    tell("There is no display, so open this address in a browser.");
    return print(await serve({}));
  }
  const folder = electronPackage(installedPath("package.json"));
  const outcome = await runElectron({ folder, args: [installedPath()], env: process.env });
  if ("code" in outcome) {
    process.exitCode = outcome.code === 0 ? 0 : 1;
    return;
  }
  tell(`${outcome.obstacle}, so Runout opens in your browser.`);
  const url = await serve({});
  print(url);
  openInBrowser(url, () => tell("No browser could be started. Open the address above in one."));
}
