/** Preloaded into every thread. The first worker to load the kernels takes the named file, and dies. */
if (!process.getBuiltinModule("node:worker_threads").isMainThread) {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      try {
        process.getBuiltinModule("node:fs").unlinkSync(process.env.DEATH_WARRANT);
      } catch {
        return new Instance(...args);
      }
      process.exit(1);
    },
  });
}
