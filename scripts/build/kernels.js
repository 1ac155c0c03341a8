/** Compiles the AssemblyScript kernels to one WebAssembly module, embedded in a TypeScript file. */
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";

const SOURCES = "shared/engine/kernels/assembly";
const GENERATED = "shared/engine/kernels/generated";
/** 512 MB of address space, of which only touched pages are resident. It never grows, so views stay valid. */
const MEMORY_PAGES = "8192";

export async function buildKernels() {
  const { default: asc } = await import("assemblyscript/asc");
  const entries = readdirSync(SOURCES).filter((name) => name.endsWith(".ts"));
  const outputs = new Map();
  const { error } = await asc.main(
    [
      ...entries.map((name) => `${SOURCES}/${name}`),
      ...["--outFile", "kernels.wasm", "--bindings", "raw", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd", "--optimizeLevel", "3", "--noAssert"],
      ...["--initialMemory", MEMORY_PAGES, "--maximumMemory", MEMORY_PAGES],
      // Function names let a profiler tell the kernels apart.
      "--debug",
    ],
    { stderr: process.stderr, writeFile: (name, contents) => void outputs.set(name, contents) },
  );
  if (error) throw error;
  mkdirSync(GENERATED, { recursive: true });
  writeFileSync(`${GENERATED}/exports.d.ts`, outputs.get("kernels.d.ts"));
  const base64 = Buffer.from(outputs.get("kernels.wasm")).toString("base64");
  writeFileSync(`${GENERATED}/binary.ts`, `export const base64: string = "${base64}";\n`);
}
