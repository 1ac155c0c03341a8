/**
 * Some commands start again in another process, for either of two reasons:
 * - On Node 20, SQLite's binding crashes and the engine is about a quarter slower, so they run on the Node
 *   that Runout installs.
 * - V8 compiles and collects on threads of its own, which take a quarter of a core for each worker. Only a flag
 *   at the start makes each worker do that itself, so that N threads use N cores. With every core at work, that
 *   is also quicker.
 */
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const OLDEST_NODE_FOR_SQLITE = 22;
const RELAUNCHED = "RUNOUT_RELAUNCHED";
const NO_HELPER_THREADS = "--single-threaded";
const BATCH = {
  flags: [
    NO_HELPER_THREADS,
    // Left alone, each thread's heap is collected while it is still small, and later grows to four times what it holds.
    "--initial-old-space-size=28",
    "--heap-growing-percent=50",
    // Nothing here minds a pause.
    "--no-incremental-marking",
  ],
  env: {
    // Otherwise glibc hands each segment's memory back, and the page faults cost as much as reading and writing.
    MALLOC_MMAP_THRESHOLD_: String(2 ** 25),
    MALLOC_TRIM_THRESHOLD_: String(2 ** 26),
    // What one thread frees, another can then use.
    MALLOC_ARENA_MAX: "1",
  },
};

const restores = ([first]) => first === "restore" || first === "apply";
const isBatch = (args) => restores(args) || args.some((arg) => /^--threads(=|$)/.test(arg));

export const needsRelaunch = (args) =>
  needsNewerNode(args) || (isBatch(args) && !process.execArgv.includes(NO_HELPER_THREADS));

function needsNewerNode(args) {
  const [first] = args;
  const opensApp =
    first === undefined || (first.startsWith("-") && !/^(-h|--help|-V|--version)$/.test(first));
  const usesLibrary = opensApp || ["library", "serve", "open"].includes(first);
  if (parseInt(process.versions.node) >= OLDEST_NODE_FOR_SQLITE) return false;
  return usesLibrary || ((restores(args) || first === "demo") && packagedNode() !== undefined);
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
  const fail = (message) => {
    console.error(message);
    process.exit(1);
  };
  const lacksNode = (cause) =>
    `Libraries need Node ${OLDEST_NODE_FOR_SQLITE} or later, and this is ${process.version}. Runout's own ` +
    `Node ${cause}. Upgrade Node, or install Runout again with install scripts allowed.`;
  const newer = needsNewerNode(args);
  const node = newer ? (packagedNode() ?? fail(lacksNode("is not installed"))) : process.execPath;
  const tuning = isBatch(args) ? BATCH : { flags: [], env: {} };
  const flags = [
    // A small nursery saves 30 MB, and costs no measurable time.
    "--max-semi-space-size=4",
    ...tuning.flags,
    ...(newer ? [] : process.execArgv),
  ];
  const child = spawn(node, [...flags, script, ...args], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...tuning.env, ...process.env, [RELAUNCHED]: "1" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("error", ({ message }) =>
    fail(newer ? lacksNode(`did not start (${message})`) : `Node did not start again (${message}).`),
  );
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
