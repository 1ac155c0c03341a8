/** Audacity label files: start, tab, end, tab, text, with times in seconds or as a clock shows them. */
import { RunoutError } from "../errors.ts";
import { parseTime, TIME_PATTERN } from "../time.ts";

export const LARGEST_LABEL_FILE_BYTES = 128 * 2 ** 20;
const MOST_LINES = 4_000_000;

export interface Label {
  from: number;
  /** Equal to `from` for a point. */
  to: number;
  text: string;
}

export interface ParsedLabel extends Label {
  /** Counted from 1, for messages. */
  line: number;
}

export interface LabelLine {
  /** Counted from 1. */
  number: number;
  content: string;
  /** It began with an empty cell, or a tab. */
  isIndented: boolean;
  fail(cause: string): RunoutError;
}

/** Spreadsheets put quotes around a time. */
const TIME = `"?([-+]?${TIME_PATTERN})"?`;
const POINT_TIME = TIME.replaceAll("[.,]", "\\.");
const LABEL_LINES = [
  new RegExp(String.raw`^${TIME}(?:\s*;\s*|\s+(?:[-–—]\s+)?)${TIME}(?:[\s;](.*))?$`, "is"),
  new RegExp(String.raw`^${POINT_TIME}\s*,\s*${POINT_TIME}(?:\s*,(.*))?$`, "is"),
];

export function unquoted(text: string): string {
  const quoted = /^"((?:[^"]|"")*)"$/.exec(text);
  return quoted ? quoted[1].replaceAll('""', '"') : text;
}

function signedTime(text: string): number {
  return (text.startsWith("-") ? -1 : 1) * (parseTime(text.replace(/^[-+]/, "")) ?? NaN);
}

export function parseLabel(content: string): Label | undefined {
  for (const pattern of LABEL_LINES) {
    const match = pattern.exec(content);
    if (!match) continue;
    const [from, to] = [match[1], match[2]].map(signedTime);
    return { from, to, text: unquoted((match[3] ?? "").trim()) };
  }
  return undefined;
}

/** Empty rows, comments, and the backslash lines that hold a label's frequencies. "#REF!" is no comment. */
const NOT_A_LABEL = /^(?:[\s;,"]*$|#\s|"?\\)/;
const HEADING = /^"?(?:start|from|begin|time)\b/i;

/** "1,234.5", "1.234,5" or "1 234,5". Without its fraction, a number could be one with a decimal comma. */
const GROUPED = /^"?[1-9]\d{0,2}(?:,\d{3}\.|\.\d{3},|[\s'’]\d{3}[.,])\d+"?$/;

/** A spreadsheet marks the thousands of a time. Only a cell of its own shows where such a number ends. */
function withoutThousandsMarks(content: string): string {
  return content.replace(
    /^([^\t;]{1,30})([\t;])([^\t;]{0,30}(?=[\t;]|$))?/,
    (_, start: string, mark: string, end = "") => {
      const ungrouped = (cell: string): string => (GROUPED.test(cell) ? cell.replace(/(?<=\d)\D/, "") : cell);
      // With no end in the next cell, "5 100.5" is a start and an end.
      const isPair = start.includes(" ") && !/^"?\d/.test(end);
      return (isPair ? start : ungrouped(start)) + mark + ungrouped(end);
    },
  );
}

/** The lines that should each hold a label. `name` is the file's, for messages. */
export function* labelLines(name: string, text: string): Generator<LabelLine> {
  const lines = text.split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) {
    throw new RunoutError(
      "limit",
      `${name}: a label file has at most ${MOST_LINES.toLocaleString("en")} lines.`,
    );
  }
  let begun = false;
  for (const [index, raw] of lines.entries()) {
    const content = raw.trim();
    if (NOT_A_LABEL.test(content) || (!begun && HEADING.test(content))) continue;
    begun = true;
    const fail = (cause: string): RunoutError =>
      new RunoutError("malformed", `${name}: line ${index + 1} ${cause}: "${content.slice(0, 60)}".`);
    yield {
      number: index + 1,
      content: withoutThousandsMarks(content),
      isIndented: raw.startsWith("\t"),
      fail,
    };
  }
}

export function checkedLabel({ number, fail }: LabelLine, label: Label | undefined): ParsedLabel {
  if (!label || !Number.isFinite(label.from + label.to)) {
    throw fail("is not a label (start and end in seconds or m:ss.fff, then text, separated by tabs)");
  }
  if (label.from < 0) throw fail("starts before the audio does");
  if (label.to < label.from) throw fail("ends before it starts");
  return { ...label, line: number };
}

/** `name` is the file's, for messages. */
export function parseLabels(name: string, text: string): ParsedLabel[] {
  return Array.from(labelLines(name, text), (line) => checkedLabel(line, parseLabel(line.content)));
}

/** Six decimals name a sample exactly at any rate below 1 MHz. */
export function formatLabel({ from, to, text }: Label): string {
  return `${from.toFixed(6)}\t${to.toFixed(6)}\t${text.replace(/[\t\r\n]+/g, " ")}\n`;
}
