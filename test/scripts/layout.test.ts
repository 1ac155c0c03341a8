/** The check of the layout, on small made-up projects. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSources } from "../../scripts/layout/sources.ts";
import { layoutViolations } from "../../scripts/layout/violations.ts";

const component = (script) =>
  `<script lang="ts" generics="T extends Array<number>">${script}</script><p></p>`;

test("accepts imports that go down, the library's own SQL, and words that only look like it", async () => {
  const sources = {
    "main/api/app.ts": 'import "../library/a/find.ts"; import "node:fs"; say("Select a side", "no-store");',
    "main/electron/main.ts": 'import "electron"; import "../api/app.ts";',
    "main/library/a/find.ts": 'import "better-sqlite3"; import "../b.ts"; library.store.get("SELECT 1");',
    "main/library/b.ts": 'import "../../shared/engine/dsp/fft.ts";',
    "renderer/App.svelte": component('import type { A } from "../shared/errors.ts";'),
    "shared/engine/dsp/fft.ts": 'import "../../errors.ts";',
    "shared/errors.ts": "",
  };
  expect(await layoutViolations(sources)).toEqual([]);
});

test.each([
  ["main/workers/a.ts", "../library/b.ts", "floors below"],
  ["main/delivery/a.ts", "../restore/b.ts", "floors below"],
  ["main/cli/a.ts", "../../renderer/b.ts", "floors below"],
  ["shared/formats/a.ts", "../../main/files/b.ts", "floors below"],
  ["shared/engine/kernels/assembly/a.ts", "../../auto/b.ts", "floors below"],
  ["shared/engine/a.ts", "../rendition/b.ts", "floors below"],
  ["shared/engine/methods/a.ts", "../b.ts", "floors below"],
  ["renderer/A.svelte", "../main/api/b.ts", "only through the API"],
  ["main/cli/a.ts", "../library/database/store.ts", "may use the database"],
])("refuses that %s imports even a type from %s", async (from, specifier, rule) => {
  const to = join(from, "..", specifier).replaceAll("\\", "/");
  const script = `import type { B } from "${specifier}";`;
  const sources = { [from]: from.endsWith(".svelte") ? component(script) : script, [to]: "" };
  expect(await layoutViolations(sources)).toEqual([expect.stringMatching(`^${from} > ${to}: .*${rule}`)]);
});

test.each([
  ["shared/formats/a.ts", 'import "node:fs";', "only main may use Node"],
  ["renderer/A.svelte", component('import { join } from "path";'), "only main may use Node"],
  ["main/cli/a.ts", 'await import("electron");', "may use Electron"],
  ["main/api/a.ts", 'import type Database from "better-sqlite3";', "may use the database"],
  ["main/api/a.ts", 'import "../../test/support/a.ts";', "imports only from main"],
  ["main/api/a.ts", "library.store.read(work);", "may use the store"],
  ["main/api/a.ts", "function find({ store: rows }: Library) {}", "may use the store"],
  ["main/api/a.ts", 'const sql = "SELECT id FROM jobs";', "may hold SQL"],
  ["shared/formats/a.ts", "const sql = `UPDATE ${table}\n  SET a = 1`;", "may hold SQL"],
  ["main/extras/a.ts", "", "needs a floor"],
])("refuses %s with %j", async (path, text, rule) => {
  expect(await layoutViolations({ [path]: text })).toEqual([expect.stringMatching(`^${path}.*${rule}`)]);
});

test.each([
  ["main/library/a.ts", "main/library/b.ts"],
  ["renderer/A.svelte", "renderer/b.ts"],
  ["renderer/A.svelte", "renderer/B.svelte"],
])("refuses a circle of types between %s and %s", async (a, b) => {
  const importing = (from, to) => {
    const script = `import type { T } from "./${to.split("/").at(-1)}";`;
    return from.endsWith(".svelte") ? component(script) : script;
  };
  const violations = await layoutViolations({ [a]: importing(a, b), [b]: importing(b, a) });
  expect(violations).toEqual([expect.stringMatching(/ > .* > .*: no circles$/)]);
});

test("reads the project's components, services and kernels", () => {
  const sources = readSources(join(import.meta.dirname, "../.."));
  for (const path of [
    "renderer/frame/App.svelte",
    "main/cli/main.ts",
    "shared/engine/kernels/assembly/index.ts",
  ])
    expect(sources[path]).toContain(' from "');
});
