/** Writes docs/settings.md from the declarations of the methods and the finish. A test fails when the two differ. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { CURVES } from "../shared/contract/curves.ts";
import { FINISH_PARAMETERS } from "../shared/engine/finish/settings.ts";
import { CORNERS } from "../shared/engine/finish/settings/values.ts";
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

function finishSection() {
  const settings = Object.entries(FINISH_PARAMETERS).map(
    ([name, { range, meaning }]) =>
      `| \`${name}\` | ${name.endsWith("curve") ? "A curve, as below" : range} | ${meaning} |`,
  );
  /** @type {(hertz: number | undefined) => string} */
  const corner = (hertz) => (hertz === undefined ? "" : String(Number(hertz.toPrecision(4))));
  const curves = CURVES.map(
    ({ name, title, shelf, bass, treble }) =>
      `| \`${name}\` | ${title} | ${[shelf, bass, treble].map(corner).join(" | ")} |`,
  );
  return [
    "## The finish",
    "Give each with `--finish NAME=VALUE`, and `off` to remove one. They act in this order. `runout finishes` prints the same, and [the finish](finish.md) explains them.",
    ["| Setting | Values | Meaning |", "| - | - | - |", ...settings].join("\n"),
    `A curve is one of these, or corners of your own from ${CORNERS.min} to ${CORNERS.max} Hz, as in \`shelf:50,bass:250,treble:6360\`. The table is from IASA TC-04, section 5.3.6, and the Vadlyd MD12's manual. Sources disagree on which label used which, so choose by ear.`,
    [
      "| Name | Curve | Shelf, Hz | Bass turnover, Hz | Treble turnover, Hz |",
      "| - | - | - | - | - |",
      ...curves,
    ].join("\n"),
  ].join("\n\n");
}

export async function settingsPage() {
  const sections = methods.map(
    ({ name, summary, parameters }) => `## ${name}\n\n${summary}\n\n${table(parameters, false)}`,
  );
  const text = [
    INTRODUCTION,
    `## Every method\n\n${table(methods[0].parameters, true)}`,
    ...sections,
    finishSection(),
  ].join("\n\n");
  return format(text, { ...(await resolveConfig(SETTINGS_PAGE)), filepath: SETTINGS_PAGE });
}

if (process.argv[1] === import.meta.filename) writeFileSync(SETTINGS_PAGE, await settingsPage());
