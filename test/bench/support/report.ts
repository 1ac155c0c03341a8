/** How benchmarks print figures, and how a missed target fails the run. */
import { RunoutError } from "../../../shared/errors.ts";
import { hasReference, referenceFolder } from "../../support/reference.ts";

interface Target {
  atLeast?: number;
  atMost?: number;
  unit?: string;
  digits?: number;
}

const verdicts: boolean[] = [];

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const fixed = (value: number, digits = 2) => (Number.isFinite(value) ? value.toFixed(digits) : "-");
export const percent = (share: number, digits = 1) => fixed(100 * share, digits);

/** Rows are objects with the same keys, which head the columns. Columns of figures are set to the right. */
export function printTable(rows: Record<string, unknown>[]) {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]).map((heading) => {
    const cells = rows.map((row) => String(row[heading] ?? "-"));
    const width = Math.max(heading.length, ...cells.map((cell) => cell.length));
    const isText = cells.some((cell) => /^[a-z]/i.test(cell));
    return [heading, ...cells].map((cell) => (isText ? cell.padEnd(width) : cell.padStart(width)));
  });
  const lines = columns[0].map((_, line) =>
    columns
      .map((cells) => cells[line])
      .join("  ")
      .trimEnd(),
  );
  console.log(`\n${lines.join("\n")}\n`);
}

/** Prints a figure beside its target, `atLeast` or `atMost`. NaN misses every target. */
export function checkTarget(
  label: string,
  value: number,
  { atLeast, atMost = NaN, unit = "", digits = 2 }: Target,
) {
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const withUnit = (text: string) => `${text} ${unit}`.trim();
  const target = atLeast === undefined ? `at most ${+atMost.toFixed(6)}` : `at least ${+atLeast.toFixed(6)}`;
  return checkClaim(`${label}: ${withUnit(fixed(value, digits))} (target: ${withUnit(target)})`, met);
}

/** For a target that is not one figure, such as a ranking. */
export function checkClaim(claim: string, met: boolean) {
  console.log(`${met ? "met   " : "MISSED"}  ${claim}`);
  verdicts.push(met);
  if (!met) process.exitCode ||= 1;
  return met;
}

export function printVerdict() {
  if (verdicts.length > 0)
    console.log(`\n${verdicts.filter(Boolean).length} of ${verdicts.length} targets met.`);
}

export function requireReference() {
  if (!hasReference)
    throw new RunoutError("missing", `This benchmark needs the corpus in ${referenceFolder}.`);
}
