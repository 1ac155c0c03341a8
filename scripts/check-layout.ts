/** Checks that imports go down the floors and never in a circle, and that only the library touches its database. */
import { join } from "node:path";
import { readSources } from "./layout/sources.ts";
import { layoutViolations } from "./layout/violations.ts";

for (const violation of await layoutViolations(readSources(join(import.meta.dirname, "..")))) {
  console.error(violation);
  process.exitCode = 1;
}
