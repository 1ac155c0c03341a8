/** Checks that imports go down the floors and never in a circle, and that only the library touches its database. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readSources } from "./layout/sources.ts";
import { layoutViolations } from "./layout/violations.ts";

const KNOWN = join(import.meta.dirname, "layout/known-violations.txt");
const known = existsSync(KNOWN) ? readFileSync(KNOWN, "utf8").split("\n") : [];

for (const violation of await layoutViolations(readSources(join(import.meta.dirname, "..")))) {
  if (known.includes(violation)) continue;
  console.error(violation);
  process.exitCode = 1;
}
