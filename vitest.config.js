import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const common = {
  // Only a guard against hangs: speed is measured by `npm run bench`.
  testTimeout: 180_000,
  hookTimeout: 180_000,
  // Files share a process, and so its compiled code. What a test replaces is put back after it.
  isolate: false,
  restoreMocks: true,
  unstubEnvs: true,
};
const CHECKED_ONLY = "test/**/*.checked.test.ts";
const SLOW = /test\/(e2e|faults|release|install|main\/(delivery|library))\//;

/** So that no core ends the run alone with a long file. Otherwise the largest source goes first. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    globalSetup: ["test/support/global-setup.ts"],
    // Tests spend a quarter of their time waiting for the disk, a browser or another process.
    maxWorkers: Math.ceil(1.5 * availableParallelism()),
    sequence: { sequencer: SlowFirst },
    projects: [
      {
        test: {
          ...common,
          name: "shipped",
          include: ["test/**/*.test.ts"],
          exclude: [CHECKED_ONLY],
          // Node runs the sources as they are, which is quicker. There is no `vi.mock`.
          experimental: { viteModuleRunner: false, nodeLoader: false },
        },
      },
      {
        // The tests that reach the kernels, again, on a build that checks every access to memory.
        test: {
          ...common,
          name: "checked",
          include: [
            CHECKED_ONLY,
            "test/shared/engine/{auto,detect,dsp,methods,model,repair}/*.test.ts",
            "test/shared/engine/{hard-inputs,seams,classify/features,templates/similarity,templates/grooves}.test.ts",
            "test/shared/engine/finish/noise/hiss.test.ts",
            "test/shared/engine/finish/{hum,walls}/*.test.ts",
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
