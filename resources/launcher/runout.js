#!/usr/bin/env node
import { existsSync } from "node:fs";
import { endWithLauncher, needsRelaunch, relaunch } from "./relaunch.js";

const entry = new URL("../../dist/main/cli.js", import.meta.url);
if (!existsSync(entry)) {
  console.error('Runout is not built. Run "npm ci" in its folder first.');
  process.exit(1);
}
const args = process.argv.slice(2);
if (needsRelaunch(args)) {
  relaunch(import.meta.filename, args);
} else {
  endWithLauncher();
  await import(entry);
}
