/** Every method. The command line, the app and the manual all read this list. */
import { RunoutError } from "../../errors.ts";
import { withGate } from "../classify/gate.ts";
import { auto } from "./auto.ts";
import { kalman } from "./kalman.ts";
import type { Method } from "./method.ts";
import { openLoop } from "./open-loop.ts";
import { template } from "./template.ts";

export const DEFAULT_METHOD = "auto";

export const methods: Method[] = [auto, template, kalman, openLoop].map(withGate);

export function findMethod(name: string): Method {
  const method = methods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = methods.map((each) => each.name).join(", ");
  throw new RunoutError("usage", `there is no method "${name}". The methods are: ${names}.`);
}
