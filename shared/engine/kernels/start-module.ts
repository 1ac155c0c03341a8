import { bytesOf } from "./base64.ts";

/** The exports of a WebAssembly module that is given in base 64. */
export function startModule(base64: string, imports?: WebAssembly.Imports): unknown {
  return new WebAssembly.Instance(new WebAssembly.Module(bytesOf(base64)), imports).exports;
}
