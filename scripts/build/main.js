/** Bundles what runs on Node. */
import { readFileSync, rmSync } from "node:fs";

/**
 * Every thread loads the learned numbers, and JSON.parse reads them several times sooner than JavaScript's parser.
 * @type {import("esbuild").Plugin}
 */
const learnedAsText = {
  name: "learned-as-text",
  setup: (build) =>
    build.onLoad({ filter: /learned[\\/][^\\/]+\.json$/ }, ({ path }) => {
      const text = JSON.stringify(JSON.parse(readFileSync(path, "utf8")));
      return {
        contents: `export default /* @__PURE__ */ JSON.parse(${JSON.stringify(text)});`,
        loader: "js",
      };
    }),
};

export async function buildMain() {
  const { build } = await import("esbuild");
  /** @type {import("esbuild").BuildOptions} */
  const common = {
    bundle: true,
    platform: "node",
    target: "node20",
    logLevel: "warning",
    plugins: [learnedAsText],
  };
  const external = ["better-sqlite3", "electron", "piscina"];
  rmSync("dist/main", { recursive: true, force: true });
  await Promise.all([
    // Split, so that a command loads only the services it uses.
    build({
      ...common,
      external,
      entryPoints: { cli: "main/cli/main.ts" },
      outdir: "dist/main",
      format: "esm",
      splitting: true,
      // Bundled CommonJS packages call require() for Node's own modules.
      banner: {
        js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
      },
    }),
    // Electron loads workers and a sandboxed preload as CommonJS.
    build({
      ...common,
      external,
      entryPoints: {
        worker: "main/workers/tasks.ts",
        "copy-thread": "main/library/database/copy-thread.ts",
        electron: "main/electron/main.ts",
        preload: "main/electron/preload.ts",
      },
      outdir: "dist/main",
      outExtension: { ".js": ".cjs" },
      format: "cjs",
      define: { "import.meta.dirname": "__dirname" },
    }),
  ]);
}
