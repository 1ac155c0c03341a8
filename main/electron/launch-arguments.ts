import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * The files that the system asked Runout to open. Run from source, Electron's first plain argument is
 * the app itself. Linux desktops may pass file: URLs.
 */
export function pathsToOpen(argv: string[], workingFolder: string, fromSource: boolean): string[] {
  return argv
    .slice(1)
    .filter((argument) => argument !== "" && !argument.startsWith("-"))
    .slice(fromSource ? 1 : 0)
    .map((argument) =>
      argument.startsWith("file:///") ? fileURLToPath(argument) : resolve(workingFolder, argument),
    );
}
