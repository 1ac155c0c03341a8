/** Runs the desktop shell, if this machine can. */
import { spawn } from "node:child_process";
import { download, installedBinary } from "./electron-binary.ts";

const DOWNLOAD_PATIENCE_MS = 8000;
/** An Electron that fails sooner than this never showed its window. */
const START_MS = 10_000;

interface Launch {
  /** Of the `electron` package. */
  folder: string | undefined;
  args: string[];
  env: NodeJS.ProcessEnv;
  patienceMs?: number;
}

/** Resolves when the app ends, with its exit code; or as soon as it is known that it cannot run, with why. */
export async function runElectron({
  folder,
  args,
  env,
  patienceMs = DOWNLOAD_PATIENCE_MS,
}: Launch): Promise<{ code: number } | { obstacle: string }> {
  if (folder === undefined) return { obstacle: "Electron is not installed" };
  if (!installedBinary(folder, env) && (await download(folder, patienceMs)) === "slow") {
    return { obstacle: "Electron is still downloading for next time" };
  }
  const binary = installedBinary(folder, env);
  if (binary === undefined) return { obstacle: "Electron's binary could not be downloaded" };

  // Editors that are built on Electron leave this set in their terminals.
  const child = spawn(binary, args, { env: { ...env, ELECTRON_RUN_AS_NODE: undefined }, stdio: "inherit" });
  process.once("exit", () => child.kill());
  const started = Date.now();
  const code = await new Promise<number>((resolve) =>
    child.on("error", () => resolve(1)).on("exit", (status) => resolve(status ?? 1)),
  );
  return code !== 0 && Date.now() - started < START_MS ? { obstacle: "Electron could not start" } : { code };
}
