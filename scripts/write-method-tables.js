/** Writes docs/settings.md from the methods' declarations. A test fails when the two differ. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { methods } from "../shared/engine/methods/index.ts";
import { describeRange, describeValue } from "../shared/engine/basics/settings.ts";

export const SETTINGS_PAGE = join(import.meta.dirname, "../docs/settings.md");

const INTRODUCTION = `# Settings

<!-- Written by scripts/write-method-tables.js. -->

Change one with \`--set NAME=VALUE\`, or under "Advanced" in the app. \`runout methods NAME\` prints the same.`;

const isShared = (name, parameter) => methods.every((method) => method.parameters[name] === parameter);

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

if (import.meta.main) writeFileSync(SETTINGS_PAGE, await settingsPage());
