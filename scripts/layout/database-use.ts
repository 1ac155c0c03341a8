/** Finds SQL, and the library's `store`, in code outside `main/library`. */
import ts from "typescript";
import { isCode, scriptOf, type Sources } from "./sources.ts";

/** In capitals, as all of Runout's SQL is, and no message is. */
const SQL =
  /\b(SELECT|PRAGMA|VACUUM|WHERE|(INSERT|REPLACE)( OR \w+)? INTO|DELETE FROM|UPDATE \S+ SET|(CREATE|ALTER|DROP) (TABLE|INDEX|VIEW|TRIGGER)) /;

/** The name of the member that a node takes from an object. */
function memberOf(node: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name;
  if (ts.isElementAccessExpression(node)) return node.argumentExpression;
  if (ts.isBindingElement(node)) return node.propertyName ?? node.name;
  return undefined;
}

function usesIn(path: string, text: string): Set<string> {
  const uses = new Set<string>();
  const visit = (node: ts.Node): void => {
    const member = memberOf(node);
    const isNamed = member && (ts.isIdentifier(member) || ts.isStringLiteralLike(member));
    if (isNamed && member.text === "store" && path.startsWith("main/")) uses.add("use the store");
    const isText = ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
    if (isText && SQL.test(node.getText().slice(1, -1).replace(/\s+/g, " "))) uses.add("hold SQL");
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, scriptOf(path, text), ts.ScriptTarget.Latest, true, ts.ScriptKind.TS));
  return uses;
}

export function databaseViolations(sources: Sources): string[] {
  // In the kernels, `store` is WebAssembly's.
  const isChecked = (path: string): boolean => isCode(path) && !/^main\/library\/|\/kernels\//.test(path);
  return Object.entries(sources)
    .filter(([path]) => isChecked(path))
    .flatMap(([path, text]) => [...usesIn(path, text)].map((use) => `${path}: only main/library may ${use}`));
}
