/** Vitest's global set-up: builds the kernels again, with every access to memory checked. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { compileKernels, KERNEL_MODULES, KERNEL_SOURCES } from "../../../scripts/build/kernels.js";
import { whenChanged } from "../../../scripts/build/when-changed.js";

const HERE = "test/support/checked-kernels";
const OWN_SOURCES = ["assembly", "build.ts", "instrument.ts", "states.ts"].map((name) => `${HERE}/${name}`);

/** A source file, with red zones around its fixed buffers. The compiler also asks for paths that do not exist. */
function withGuardedData(path) {
  if (!existsSync(path)) return null;
  const text = readFileSync(path, "utf8");
  const guarded = text.replace(/^(const .*)\bmemory\.data\(/gm, "$1guardedData(");
  const helper = posix.relative(posix.dirname(path), `${HERE}/assembly/guarded-data`);
  return guarded === text ? text : `import { guardedData } from "${helper}"; ${guarded}`;
}

async function build() {
  const { instrument } = await import("./instrument.ts");
  mkdirSync(`${HERE}/generated`, { recursive: true });
  for (const module of KERNEL_MODULES) {
    const { binary } = await compileKernels(module, [], withGuardedData);
    writeFileSync(`${HERE}/generated/${module.name}.wasm`, instrument(binary));
  }
}

export default () => whenChanged("checked-kernels", [...KERNEL_SOURCES, ...OWN_SOURCES], build);
