/**
 * `npm run bench [-- NAME [OPTIONS]]`. Every other file in this folder is a benchmark. It exports `summary`,
 * `run(args)`, and `standard = false` if it is too slow for the set that runs when none is named.
 */
import { readdirSync } from "node:fs";
import { RunoutError } from "../../shared/errors.ts";
import { printVerdict } from "./support/report.ts";

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(".ts") && file !== "main.ts")
  .map((file) => file.slice(0, -".ts".length))
  .sort();
const load = (name) => import(`./${name}.ts`);

async function runBenchmark(name, args) {
  const { summary, run } = await load(name);
  console.log(`\n== ${name}: ${summary}`);
  try {
    await run(args);
  } catch (error) {
    const wrongCall = error.kind === "usage" || error.code?.startsWith?.("ERR_PARSE_ARGS");
    console.error(wrongCall || error instanceof RunoutError ? error.message : error);
    process.exitCode = wrongCall ? 2 : 1;
  }
}

const [name, ...args] = process.argv.slice(2);
if (name === undefined) {
  for (const each of names) if ((await load(each)).standard !== false) await runBenchmark(each, []);
} else if (names.includes(name)) {
  await runBenchmark(name, args);
} else {
  console.log("npm run bench -- NAME [OPTIONS]\n");
  for (const each of names) console.log(`  ${each.padEnd(12)}${(await load(each)).summary}`);
  if (name !== "--help") process.exitCode = 2;
}
printVerdict();
