/** Finds Electron's binary, which its npm package downloads on first use. */
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";

/** The folder of the package, if it is installed for the module at `from`. Importing it would start the download. */
export function electronPackage(from: string): string | undefined {
  try {
    return dirname(createRequire(from).resolve("electron"));
  } catch {
    return undefined;
  }
}

export function installedBinary(folder: string, env: NodeJS.ProcessEnv): string | undefined {
  const note = join(folder, "path.txt");
  const name = existsSync(note) ? readFileSync(note, "utf8") : undefined;
  const override = env.ELECTRON_OVERRIDE_DIST_PATH;
  const binary = override ? join(override, name ?? "electron") : name && join(folder, "dist", name);
  return binary && existsSync(binary) ? binary : undefined;
}

/** Runs the package's own installer. A slow download is left to go on, and serves the next start. */
export async function download(folder: string, patienceMs: number): Promise<"ended" | "slow"> {
  const installer = spawn(process.execPath, [join(folder, "install.js")], { stdio: "ignore" });
  const stop = (): boolean => installer.kill();
  process.once("exit", stop);
  const ended = new Promise<"ended">((resolve) =>
    installer.on("error", () => resolve("ended")).on("exit", () => resolve("ended")),
  );
  const outcome = await Promise.race([ended, delay(patienceMs, "slow" as const, { ref: false })]);
  installer.unref();
  return outcome;
}
