/** Finds the imports that break the rules of `floors.ts`. */
import { cruise, type ICruiseResult } from "dependency-cruiser";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { IMPORT_RULES } from "./floors.ts";
import { scriptOf, type Sources } from "./sources.ts";

/** dependency-cruiser reads a component once it is compiled, when its imports of types are gone. These stay. */
function asBareImports(path: string, text: string): string {
  const { importedFiles } = ts.preProcessFile(scriptOf(path, text));
  return `<script>${importedFiles.map(({ fileName }) => `import "${fileName}";`).join("")}</script>`;
}

export async function importViolations(sources: Sources): Promise<string[]> {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), "runout-layout-")));
  try {
    for (const [path, text] of Object.entries(sources)) {
      mkdirSync(dirname(join(copy, path)), { recursive: true });
      writeFileSync(join(copy, path), path.endsWith(".svelte") ? asBareImports(path, text) : text);
    }
    const { output } = await cruise(["."], {
      baseDir: copy,
      validate: true,
      tsPreCompilationDeps: true,
      ruleSet: { forbidden: IMPORT_RULES },
    });
    return (output as ICruiseResult).summary.violations.map(({ rule, from, to, cycle }) => {
      const chain = [from, ...(cycle?.map(({ name }) => name) ?? [to])];
      return `${chain.join(" > ")}: ${rule.name}`;
    });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}
