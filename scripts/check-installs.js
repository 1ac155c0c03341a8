/**
 * Installs the committed Runout outside the checkout, from its tarball and from its git URL, and uses each
 * install on this Node and on Node 24. It fetches packages and takes minutes, so it is not part of `npm test`.
 * Usage: npm run check-installs [-- RECORDING]
 */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** @typedef {{ name: string, runout: string }} Install */

const checkout = resolve(import.meta.dirname, "..");
const scratch = mkdtempSync(join(tmpdir(), "runout-installs-"));
const usersNode = process.env.npm_node_execpath ?? process.execPath;

/**
 * As in a user's shell: nothing of the checkout on the PATH, and none of the variables that npm sets for scripts.
 * @type {(node: string) => NodeJS.ProcessEnv}
 */
function environment(node) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
  );
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => !folder.includes("node_modules"));
  return {
    ...Object.fromEntries(own),
    PATH: [dirname(node), ...folders].join(delimiter),
    RUNOUT_CONFIG_DIR: scratch,
  };
}

/** @type {(node: string, cwd: string, program: string, ...args: string[]) => string} */
function run(node, cwd, program, ...args) {
  return execFileSync(program, args, {
    cwd,
    env: environment(node),
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/** @type {(name: string, source: string, options?: { globally?: boolean }) => Install} */
function install(name, source, { globally = false } = {}) {
  const prefix = join(scratch, name);
  mkdirSync(prefix);
  if (!globally) writeFileSync(join(prefix, "package.json"), '{ "private": true }');
  run(
    usersNode,
    prefix,
    "npm",
    "install",
    "--loglevel=error",
    ...(globally ? ["-g", "--prefix", prefix] : []),
    source,
  );
  return { name, runout: join(prefix, globally ? "bin" : "node_modules/.bin", "runout") };
}

/** @type {(node: string, runout: string, library: string) => Promise<void>} */
async function servesTheApp(node, runout, library) {
  const server = spawn(runout, ["serve", "--library", library], {
    env: environment(node),
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [url] = await once(createInterface({ input: server.stdout }), "line", {
      signal: AbortSignal.timeout(60_000),
    });
    assert.match(await (await fetch(url)).text(), /<script type="module"/);
  } finally {
    server.kill();
  }
}

/** @type {(install: Install, node: string, given?: string) => Promise<void>} */
async function use({ name, runout }, node, given) {
  const folder = mkdtempSync(join(scratch, "work-"));
  /** @type {(...args: string[]) => string} */
  const call = (...args) => run(node, folder, runout, ...args);
  if (!given) call("demo");
  const recording = given ?? "demo/side.wav";
  const [{ repairs }] = JSON.parse(call("restore", recording, "-o", "restored.flac", "--json"));
  assert.ok(repairs > 0 && existsSync(join(folder, "restored.flac")));
  call("restore", recording, "-o", "restored.mp3");
  assert.ok(existsSync(join(folder, "restored.mp3")));
  const library = ["--library", join(folder, "library")];
  call("library", "add", recording, ...library);
  call("library", "restore", "--all", ...library);
  call("library", "approve", "--all", "--reviewer", "Install check", ...library);
  call("library", "export", "--all", "--bag", "-o", "export", ...library);
  assert.equal(JSON.parse(call("library", "list", "--json", ...library))[0].status, "approved");
  assert.ok(
    readdirSync(join(folder, "export"), { recursive: true, encoding: "utf8" }).some((path) =>
      path.endsWith("bagit.txt"),
    ),
  );
  await servesTheApp(node, runout, library[1]);
  console.log(
    `${name}, Node ${run(node, folder, "node", "--version").trim()}: ${repairs} clicks repaired; the library and the app work.`,
  );
}

try {
  const given = process.argv[2] && resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
  const packed = run(usersNode, checkout, "npm", "pack", "--loglevel=error", "--pack-destination", scratch);
  const tarball = join(scratch, packed.trim().split("\n").at(-1) ?? "");
  const installs = [
    install("tarball", tarball),
    install("global tarball", tarball, { globally: true }),
    install("git", `git+${pathToFileURL(checkout)}`),
  ];
  for (const each of installs)
    for (const node of new Set([usersNode, process.execPath])) await use(each, node, given);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
