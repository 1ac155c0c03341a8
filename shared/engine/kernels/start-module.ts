/** The exports of a WebAssembly module that is given in base 64. */
export function startModule(base64: string, imports?: WebAssembly.Imports): unknown {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
}
