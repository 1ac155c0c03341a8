import type { LeftOut } from "../../shared/contract/api/recordings.ts";
import { warn } from "./terminal.ts";

export function warnOfLeftOut(leftOut: LeftOut[]): void {
  for (const { path, reason } of leftOut) warn(path, `left out: ${reason}`);
}
