import js from "@eslint/js";
import prettier from "eslint-config-prettier";
import svelte from "eslint-plugin-svelte";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import ts from "typescript-eslint";

const node = {
  regex: `^(node:.*|better-sqlite3|${builtinModules.join("|")})$`,
  message: "Only main/ may use Node.",
};
const electron = { regex: "^electron(/|$)", message: "Only main/electron/ may import electron." };
const folders = (...names) => ({
  regex: `^(\\.\\./)+(main/)?(${names.join("|")})/`,
  message: "Imports point one way: see docs/architecture.md.",
});
const forbid = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

export default defineConfig(
  globalIgnores(["dist", "release", "**/kernels/generated"]),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  prettier,
  {
    files: ["{shared,main,renderer}/**/*.ts"],
    ignores: ["**/kernels/assembly/**"],
    languageOptions: { parserOptions: { projectService: true, extraFileExtensions: [".svelte"] } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
    },
  },
  { rules: { eqeqeq: "error" } },
  { files: ["*.js", "{scripts,resources,test}/**"], languageOptions: { globals: globals.node } },
  { files: ["renderer/**", "test/{e2e,bench}/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.svelte", "**/*.svelte.ts"], languageOptions: { parserOptions: { parser: ts.parser } } },
  forbid(["shared/**"], node, electron, folders("main", "renderer")),
  forbid(["renderer/**"], node, electron, folders("main")),
  forbid(["main/**"], electron, folders("renderer", "cli", "api", "electron")),
  forbid(["main/api/**"], electron, folders("renderer", "cli", "electron")),
  forbid(["main/cli/**"], electron, folders("renderer", "electron")),
  forbid(["main/electron/**"], folders("renderer", "cli")),
);
