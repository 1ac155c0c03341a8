/** Compiles the AssemblyScript kernels to WebAssembly modules, each embedded in a TypeScript file. */
import { mkdirSync, writeFileSync } from "node:fs";

/** 512 MB of address space, of which only touched pages are resident. It never grows, so views stay valid. */
const MEMORY_PAGES = "8192";
/** The two modules share one memory. The engine's constants lie below this address, and the audio formats' above. */
const AUDIO_CONSTANTS = String(1 << 19);

export const KERNEL_MODULES = [
  { folder: "shared/engine/kernels", flags: [] },
  { folder: "main/audio/kernels", flags: ["--importMemory", "--memoryBase", AUDIO_CONSTANTS] },
];

export const KERNEL_SOURCES = [
  ...KERNEL_MODULES.map(({ folder }) => `${folder}/assembly`),
  "shared/engine/kernels/auto-sizes.ts",
];

async function compile({ folder, flags }) {
  const { default: asc } = await import("assemblyscript/asc");
  const outputs = new Map();
  const { error } = await asc.main(
    [
      `${folder}/assembly/index.ts`,
      ...["--outFile", "kernels.wasm", "--bindings", "raw", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd", "--optimizeLevel", "3", "--noAssert"],
      ...["--initialMemory", MEMORY_PAGES, "--maximumMemory", MEMORY_PAGES],
      // Function names let a profiler tell the kernels apart.
      "--debug",
      ...flags,
    ],
    { stderr: process.stderr, writeFile: (name, contents) => void outputs.set(name, contents) },
  );
  if (error) throw error;
  return { binary: outputs.get("kernels.wasm"), types: outputs.get("kernels.d.ts") };
}

export async function buildKernels() {
  for (const module of KERNEL_MODULES) {
    const { binary, types } = await compile(module);
    const generated = `${module.folder}/generated`;
    mkdirSync(generated, { recursive: true });
    writeFileSync(`${generated}/exports.d.ts`, types);
    const base64 = Buffer.from(binary).toString("base64");
    writeFileSync(`${generated}/binary.ts`, `export const base64: string = "${base64}";\n`);
  }
}
