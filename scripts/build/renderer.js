/** Bundles the page. */
import { resolve } from "node:path";

export async function buildRenderer() {
  const { build } = await import("vite");
  const { svelte } = await import("@sveltejs/vite-plugin-svelte");
  // Under a test runner NODE_ENV is "test", which would bundle Svelte's slow development build.
  process.env.NODE_ENV = "production";
  await build({
    configFile: false,
    root: resolve("renderer"),
    base: "./",
    logLevel: "warn",
    plugins: [svelte()],
    worker: { format: "es" },
    build: {
      outDir: resolve("dist/renderer"),
      emptyOutDir: true,
      target: "es2023",
      // The content security policy allows no data: URLs.
      assetsInlineLimit: 0,
      modulePreload: false,
      reportCompressedSize: false,
      // The page is read from the local disk, so one bundle is the quickest to start.
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks: { pluginTimings: false } },
    },
  });
}
