import { defineConfig } from "vitest/config";

// Only a guard against hangs: speed is measured by `npm run bench`.
const timeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const CHECKED_ONLY = "test/**/*.checked.test.ts";

export default defineConfig({
  test: {
    globalSetup: ["test/support/global-setup.ts"],
    maxWorkers: "100%",
    projects: [
      { test: { ...timeouts, name: "shipped", include: ["test/**/*.test.ts"], exclude: [CHECKED_ONLY] } },
      {
        // The tests that reach the kernels, again, on a build that checks every access to memory.
        test: {
          ...timeouts,
          name: "checked",
          include: [
            CHECKED_ONLY,
            "test/shared/engine/{auto,detect,dsp,methods,model,repair}/*.test.ts",
            "test/shared/engine/{hard-inputs,seams,classify/features,templates/similarity,templates/grooves}.test.ts",
            "test/shared/evaluation/peaq.test.ts",
            "test/main/audio/{formats,fuzz,flac/*}.test.ts",
          ],
          globalSetup: ["test/support/checked-kernels/build.ts"],
          setupFiles: ["test/support/checked-kernels/setup.ts"],
        },
      },
    ],
  },
});
