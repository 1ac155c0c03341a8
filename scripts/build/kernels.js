/** Compiles the AssemblyScript kernels to WebAssembly modules, each embedded in a TypeScript file. */
import { mkdirSync, writeFileSync } from "node:fs";

/** 512 MB of address space, of which only touched pages are resident. It never grows, so views stay valid. */
const MEMORY_PAGES = "8192";

/** The modules share the engine's memory. Each has its own part of the first megabyte for its constants. */
export const KERNEL_MODULES = [
  { name: "engine", folder: "shared/engine/kernels", flags: [] },
  { name: "audio", folder: "main/audio/kernels", flags: ["--memoryBase", `${1 << 19}`, "--importMemory"] },
];

export const KERNEL_SOURCES = [
  ...KERNEL_MODULES.map(({ folder }) => `${folder}/assembly`),
  "shared/engine/kernels/auto-features.ts",
  "shared/engine/kernels/auto-sizes.ts",
  "shared/engine/kernels/crackle-sizes.ts",
  "shared/engine/kernels/hum-sizes.ts",
  "shared/engine/kernels/wall-sizes.ts",
];

/**
 * @param {{ folder: string, flags: string[] }} module
 * @param {string[]} moreFlags
 * @param {(path: string) => string | null} [readFile]
 */
export async function compileKernels({ folder, flags }, moreFlags, readFile) {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  // --memoryBase turns this off, and constant offsets would then be added before each load.
  const transform = { afterCompile: () => binaryen.setLowMemoryUnused(true) };
  const transforms = [
    /** @type {import("assemblyscript/asc").Transform} */ (/** @type {object} */ (transform)),
  ];
  const outputs = new Map();
  const { error } = await asc.main(
    [
      `${folder}/assembly/index.ts`,
      ...["--outFile", "kernels.wasm", "--bindings", "raw", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd", "--optimizeLevel", "3"],
      ...["--initialMemory", MEMORY_PAGES, "--maximumMemory", MEMORY_PAGES],
      // Vectors pass between the kernels' own files, never to JavaScript.
      ...["--disableWarning", "112"],
      // Function names let a profiler tell the kernels apart.
      "--debug",
      ...flags,
      ...moreFlags,
    ],
    {
      stderr: process.stderr,
      transforms,
      readFile,
      writeFile: (name, contents) => void outputs.set(name, contents),
    },
  );
  if (error) throw error;
  return { binary: outputs.get("kernels.wasm"), types: outputs.get("kernels.d.ts") };
}

export async function buildKernels() {
  for (const module of KERNEL_MODULES) {
    const { binary, types } = await compileKernels(module, ["--noAssert"]);
    const generated = `${module.folder}/generated`;
    mkdirSync(generated, { recursive: true });
    writeFileSync(`${generated}/exports.d.ts`, types);
    const base64 = Buffer.from(binary).toString("base64");
    writeFileSync(`${generated}/binary.ts`, `export const base64: string = "${base64}";\n`);
  }
}
