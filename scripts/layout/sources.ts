/** The files that the product is built from. */
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";

/** Each file's text, by its path from the project's root. */
export type Sources = Record<string, string>;

export const isCode = (path: string): boolean => /\.([cm]?[jt]s|svelte)$/.test(path);

/** What is not code, and all of `resources`, is only there to be imported, so `{}` stands for it. */
export function readSources(root: string): Sources {
  const paths = ["main", "shared", "renderer", "resources"]
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(root, join(parentPath, name)).replaceAll(sep, "/"));
  const textOf = (path: string): string =>
    isCode(path) && !path.startsWith("resources/") ? readFileSync(join(root, path), "utf8") : "{}";
  return Object.fromEntries([...paths, "package.json"].map((path) => [path, textOf(path)]));
}

/** A component's scripts, or the whole of any other file. */
export function scriptOf(path: string, text: string): string {
  if (!path.endsWith(".svelte")) return text;
  const scripts = text.matchAll(/<script\b(?:"[^"]*"|[^">])*>(.*?)<\/script>/gs);
  return Array.from(scripts, ([, script]) => script).join("\n");
}
