import { parseArgs } from "node:util";
import { RunoutError } from "../../shared/errors.ts";
import { printTable } from "./support/report.ts";

export const summary =
  "the five papers' figures beside ours, their rankings, and every method's speed [--only a,b]";
export const standard = false;

/** Each is a file of `papers/`, whose `reproduce` checks its claims and returns its rows. */
const PARTS = [
  "template",
  "template-ablation",
  "stereo",
  "stereo-ablation",
  "sd-rom",
  "warped",
  "classifier",
  "real-time",
];

export async function run(args) {
  const { values } = parseArgs({ args, options: { only: { type: "string", default: PARTS.join() } } });
  const parts = values.only.split(",");
  const unknown = parts.find((part) => !PARTS.includes(part));
  if (unknown !== undefined)
    throw new RunoutError("usage", `There is no part "${unknown}". The parts are: ${PARTS}.`);
  const rows = [];
  for (const part of parts) rows.push(...(await (await import(`./papers/${part}.ts`)).reproduce()));
  printTable(rows);
}
