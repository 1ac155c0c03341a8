/**
 * On Node 20, SQLite's binding crashes and the engine is about a quarter slower. So commands that use
 * either run on the Node that Runout installs.
 */
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const OLDEST_NODE_FOR_SQLITE = 22;
const RELAUNCHED = "RUNOUT_RELAUNCHED";

export function needsNewerNode([first]) {
  const opensApp =
    first === undefined || (first.startsWith("-") && !/^(-h|--help|-V|--version)$/.test(first));
  const usesLibrary = opensApp || ["library", "serve", "open"].includes(first);
  if (parseInt(process.versions.node) >= OLDEST_NODE_FOR_SQLITE) return false;
  return usesLibrary || (["restore", "apply", "demo"].includes(first) && packagedNode() !== undefined);
}

function packagedNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
    const path = join(folder, "bin", process.platform === "win32" ? "node.exe" : "node");
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Passes signals on, and ends as the child does. */
export function relaunch(script, args) {
  const fail = (cause) => {
    console.error(
      `Libraries need Node ${OLDEST_NODE_FOR_SQLITE} or later, and this is ${process.version}. Runout's own ` +
        `Node ${cause}. Upgrade Node, or install Runout again with install scripts allowed.`,
    );
    process.exit(1);
  };
  // A small nursery saves 30 MB, and costs no measurable time.
  const nodeArgs = ["--max-semi-space-size=4", script, ...args];
  const child = spawn(packagedNode() ?? fail("is not installed"), nodeArgs, {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...process.env, [RELAUNCHED]: "1" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => fail(`did not start (${error.message})`));
  child.on("exit", (code, signal) => {
    if (!signal) process.exit(code);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** No signal tells of a launcher that was killed outright, but the channel to it closes. */
export function endWithLauncher() {
  if (!process.env[RELAUNCHED]) return;
  Reflect.deleteProperty(process.env, RELAUNCHED);
  if (!process.connected) process.exit(1);
  process.on("disconnect", () => process.exit(1));
  process.channel.unref();
}
