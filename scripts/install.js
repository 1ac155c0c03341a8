/** Installs what is missing, so that each README command works on a fresh clone. Uses no package itself. */
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

/** The outside programs that tests and benchmarks check Runout against, with their Debian packages. */
const TEST_TOOLS = {
  "chromium-headless-shell": "chromium-headless-shell",
  ffmpeg: "ffmpeg",
  flac: "flac",
  mediainfo: "mediainfo",
  parallel: "parallel",
  xmllint: "libxml2-utils",
};

/** @type {(command: string) => void} */
function run(command) {
  // Standard output belongs to the command that the user asked for.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["inherit", 2, 2] });
  if (status !== 0) {
    console.error(`"${command}" failed.`);
    process.exit(1);
  }
}

/** @type {(path: string) => number} */
const modified = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
/** @type {(program: string) => boolean} */
const isOnPath = (program) => spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;

function installTestTools() {
  const missing = Object.entries(TEST_TOOLS)
    .filter(([program]) => !isOnPath(program))
    .map(([, debianPackage]) => debianPackage)
    .join(" ");
  if (!missing) return;
  if (!isOnPath("apt-get")) {
    console.error(`The tests need these on the PATH: ${missing}. Install them, then try again.`);
    process.exit(1);
  }
  const apt = `${process.getuid?.() === 0 ? "" : "sudo "}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  run(`${apt} update && ${apt} install -y --no-install-recommends ${missing}`);
}

// Only Node's own package needs its install script. better-sqlite3's would demand a compiler, and not use it.
if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --loglevel=error && npm rebuild node --loglevel=error");
}
if (process.argv.includes("--test-tools")) installTestTools();
