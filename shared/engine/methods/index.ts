/** Every method. The command line, the app and the manual all read this list. */
import { RunoutError } from "../../errors.ts";
import { withGate } from "./gate.ts";
import { auto } from "./auto.ts";
import { doubleThreshold } from "./double-threshold.ts";
import { kalman } from "./kalman.ts";
import { lsar } from "./lsar.ts";
import type { Method } from "./method.ts";
import { openLoop } from "./open-loop.ts";
import { sdRom } from "./sd-rom.ts";
import { stereo } from "./stereo.ts";
import { template } from "./template.ts";
import { warped } from "./warped.ts";

export const DEFAULT_METHOD = "auto";

export const methods: Method[] = [
  auto,
  template,
  stereo,
  kalman,
  openLoop,
  doubleThreshold,
  lsar,
  warped,
  sdRom,
].map(withGate);

export function findMethod(name: string): Method {
  const method = methods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = methods.map((each) => each.name).join(", ");
  throw new RunoutError("usage", `there is no method "${name}". The methods are: ${names}.`);
}

/** The method as it was when a recipe was made. */
export function methodOf({ method, revision }: { method: string; revision: number }): Method {
  const newest = findMethod(method);
  if (newest.revision === revision) return newest;
  const earlier = newest.earlier?.find((each) => each.revision === revision);
  if (earlier) return withGate(earlier);
  throw new RunoutError(
    "unsupported",
    `this Runout has ${method} up to revision ${newest.revision}, not revision ${revision}. Upgrade Runout.`,
  );
}
