import { databaseViolations } from "./database-use.ts";
import { hasFloor } from "./floors.ts";
import { importViolations } from "./imports.ts";
import { isCode, type Sources } from "./sources.ts";

/** A line for each break of the layout's rules: the files, and then the rule. */
export async function layoutViolations(sources: Sources): Promise<string[]> {
  const unplaced = Object.keys(sources)
    .filter((path) => isCode(path) && !path.startsWith("resources/") && !hasFloor(path))
    .map((path) => `${path}: its folder needs a floor (scripts/layout/floors.ts)`);
  return [...unplaced, ...(await importViolations(sources)), ...databaseViolations(sources)].sort();
}
