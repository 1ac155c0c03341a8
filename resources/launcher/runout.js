#!/usr/bin/env node
import { existsSync } from "node:fs";

const entry = new URL("../../dist/main/cli.js", import.meta.url);
if (!existsSync(entry)) {
  console.error('Runout is not built. Run "npm ci" in its folder first.');
  process.exit(1);
}
await import(entry);
