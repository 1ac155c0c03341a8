/** Makes a test file run on the checked kernels. */
import { afterEach, vi } from "vitest";
import { refusals } from "./shadow.ts";

vi.mock("../../../shared/engine/kernels/start-module.ts", async () => {
  const { readFileSync } = await import("node:fs");
  const { checkImports, watch } = await import("./shadow.ts");
  const { base64: engine } = await import("../../../shared/engine/kernels/generated/binary.ts");
  return {
    startModule(base64, imports) {
      const name = base64 === engine ? "engine" : "audio";
      const module = new WebAssembly.Module(readFileSync(`${import.meta.dirname}/generated/${name}.wasm`));
      const { exports } = new WebAssembly.Instance(module, { ...imports, ...checkImports });
      if (name === "engine") watch(exports);
      return exports;
    },
  };
});

vi.mock("../../../shared/engine/kernels/kernels.ts", async (importOriginal) => {
  const { allocated, freeingAfter } = await import("./shadow.ts");
  const original = await importOriginal();
  return {
    ...original,
    scratch(Type, contents, margin) {
      const array = original.scratch(Type, contents, margin);
      // What is left for the caller to fill would show if it were read.
      if (margin !== undefined) array.fill(NaN, margin, array.length - margin);
      allocated(array.byteOffset, array.byteLength);
      return array;
    },
    withKernels: (work) => freeingAfter(original.withKernels, work),
  };
});

afterEach(() => {
  const [refusal] = refusals.splice(0);
  if (refusal) throw refusal;
});
