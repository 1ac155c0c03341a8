/** Where Runout is installed, whether it runs from its source or from its bundle. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

function packageFolder(folder: string): string {
  const found = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return found ? folder : packageFolder(dirname(folder));
}

export function installedPath(...parts: string[]): string {
  return join(packageFolder(import.meta.dirname), ...parts);
}
