/** What release 66534d5 stored and gave, as scripts/pin-release.js recorded it. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../faults/support.ts";
import { runout } from "../support/command.ts";
import { scratchFolder } from "../support/folders.ts";
import { unpackDatabases } from "./packing.ts";

export const RELEASE = join(import.meta.dirname, "../fixtures/release-66534d5");

/** The ids of the library's recordings. scripts/pin-release/library.js says who did what to each. */
export const RECORDINGS = { side: 1, high: 2, float: 3, adopted: 4, byHand: 5 };

const readJson = (...names) => JSON.parse(readFileSync(join(RELEASE, ...names), "utf8"));

export const golden = (name) => readJson("expected", `${name}.json`);

/** The files from which versions 1 and 2 of the library's template set were imported. */
export const templateFiles = () => ["first.json", "second.json"].map((name) => readJson("templates", name));

/** A scratch copy, not yet opened, with `library`, `backup.sqlite`, `alarms`, `templates` and `masters`. */
export function copyRelease({ offline = false } = {}) {
  const folder = scratchFolder();
  const at = (...names) => join(folder, ...names);
  const copy = (name) => cpSync(join(RELEASE, name), at(name), { recursive: true });
  unpackDatabases(RELEASE, folder);
  ["alarms", "templates", ...(offline ? [] : ["masters"])].forEach(copy);
  const env = { ...process.env, RUNOUT_CONFIG_DIR: at(".config") };
  return {
    at,
    run: (...args) => runout(args, { cwd: folder, env }),
    /** Starts `runout serve` on the library, and gives its `api` and `stop`. */
    open: () => serve(folder),
    connectMasters: () => copy("masters"),
  };
}

export async function openRelease(options) {
  const copy = copyRelease(options);
  return { ...copy, ...(await copy.open()) };
}
