import { execFileSync } from "node:child_process";
import { hasReference, referenceFolder } from "./reference.ts";

/** Tests start the built command line and workers, so they must match the source. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
  if (!hasReference) console.warn(`Skipping the tests on real audio: ${referenceFolder} is absent.`);
}
