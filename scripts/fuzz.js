/** Fuzzes every parser at length. Usage: npm run fuzz [-- ROUNDS [FIRST_SEED]] */
import { spawnSync } from "node:child_process";

const [rounds = 10, firstSeed = 2] = process.argv.slice(2).map(Number);
for (let seed = firstSeed; seed < firstSeed + rounds && !process.exitCode; seed++) {
  console.log(`FUZZ_SEED=${seed}`);
  const env = { ...process.env, FUZZ_SEED: String(seed), FUZZ_RUNS: "2500" };
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "fuzz.test"];
  process.exitCode = spawnSync(process.execPath, vitest, { env, stdio: "inherit" }).status ?? 1;
}
