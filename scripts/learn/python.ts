import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** Runs one of this folder's scripts in the Python that `PYTHON` names. */
export function python(script: string, ...args: string[]): void {
  const path = join(import.meta.dirname, script);
  execFileSync(process.env.PYTHON ?? "python3", [path, ...args], { stdio: "inherit" });
}
