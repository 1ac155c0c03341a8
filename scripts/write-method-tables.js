/** Writes docs/settings.md from the methods' declarations. A test fails when the two differ. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { methods } from "../shared/engine/methods/index.ts";
import { describeRange, describeValue } from "../shared/engine/basics/settings.ts";

/** @import { Parameters } from "../shared/contract/parameters.ts" */

export const SETTINGS_PAGE = join(import.meta.dirname, "../docs/settings.md");

const INTRODUCTION = `# Settings

<!-- Written by scripts/write-method-tables.js. -->

Change one with \`--set NAME=VALUE\`, or in the app, where most are under "Advanced". \`runout methods NAME\` prints the same.`;

/** @type {(name: string, parameter: Parameters[string]) => boolean} */
const isShared = (name, parameter) => methods.every((method) => method.parameters[name] === parameter);

/** @type {(parameters: Parameters, wanted: boolean) => string} */
function table(parameters, wanted) {
  const rows = Object.entries(parameters)
    .filter(([name, parameter]) => wanted === isShared(name, parameter))
    .map(
      ([name, each]) =>
        `| \`${name}\` | ${describeValue(each.default)} | ${describeRange(each)} | ${each.meaning} |`,
    );
  return ["| Setting | Default | Range | Meaning |", "| - | - | - | - |", ...rows].join("\n");
}

export async function settingsPage() {
  const sections = methods.map(
    ({ name, summary, parameters }) => `## ${name}\n\n${summary}\n\n${table(parameters, false)}`,
  );
  const text = [INTRODUCTION, `## Every method\n\n${table(methods[0].parameters, true)}`, ...sections].join(
    "\n\n",
  );
  return format(text, { ...(await resolveConfig(SETTINGS_PAGE)), filepath: SETTINGS_PAGE });
}

if (process.argv[1] === import.meta.filename) writeFileSync(SETTINGS_PAGE, await settingsPage());
