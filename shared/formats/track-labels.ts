/** The tracks in a label file, or in a typed list whose lines give only a start and a title. */
import { parseTime, TIME_PATTERN } from "../time.ts";
import { checkedLabel, type Label, type LabelLine, labelLines, parseLabel, unquoted } from "./labels.ts";

export interface TrackLabel {
  seconds: number;
  title: string;
}

const POINT_TIME = TIME_PATTERN.replaceAll("[.,]", "\\.");
const START_AND_TITLE = new RegExp(String.raw`^"?(${TIME_PATTERN})"?(?:[\s;]+(?:[-–—]\s)?(.*))?$`, "is");
const START_COMMA_TITLE = new RegExp(String.raw`^"?(${POINT_TIME})"?\s*,[\s,]*(.*)$`, "is");
/** The second time is a cell of its own, with another after it. */
const THREE_CELLS = new RegExp(
  String.raw`^[^\t;]+[\t;]\s*"?${TIME_PATTERN}"? *[\t;]|^[^,]+,\s*"?${POINT_TIME}"?\s*,`,
  "i",
);
const WHOLE_SECOND_NUMBER = /^\S+?[\s;]+"?\d+"?(?:[\s;]|$)|^[\d.:"]+,\s*"?\d+"?$/;
/** "60,99 Luftballons" starts at 60 s or at 60.99 s. */
const DOUBTFUL_COMMA = /^[\d:]+,\d+(?: |$)/;
/** An editor may put the last label's end a little past the audio's. */
const SPARE_SECONDS = 1;

interface Reading {
  line: LabelLine;
  /** The line as a start, an end and a text, if it can be read so. */
  label: Label | undefined;
}

const isInCells = ({ line }: Reading): boolean => THREE_CELLS.test(line.content);

/** "0 1812 Overture" could be either, so the whole file decides whether second numbers are ends or begin titles. */
function haveEnds(readings: Reading[], sideSeconds: number): boolean | "perhaps" {
  const labels = readings.flatMap(({ label }) => label ?? []);
  if (labels.length < readings.length) return false;
  if (labels.some(({ from, to }) => to < from || to > sideSeconds + SPARE_SECONDS)) return false;
  const meetsNext = ({ from, to }: Label, i: number): boolean =>
    to === from || to === labels[i + 1]?.from || (i > 0 && i === labels.length - 1);
  const areWhole = readings.every(({ line }) => WHOLE_SECOND_NUMBER.test(line.content));
  return !areWhole || labels.every(meetsNext) || "perhaps";
}

/** Where the file has a column of ends, a line that leaves its end out still keeps its title whole. */
function endedLines(readings: Reading[], sideSeconds: number): Reading[] {
  const allHaveOne = readings.every(({ label }) => label);
  return readings.filter((reading) => {
    const { line, label } = reading;
    if (!label || (!allHaveOne && label.to > sideSeconds + SPARE_SECONDS)) return false;
    return isInCells(reading) || label.text === "" || !WHOLE_SECOND_NUMBER.test(line.content);
  });
}

function startAndTitle({ content, fail }: LabelLine, commasSeparate: boolean): TrackLabel {
  if (!commasSeparate && DOUBTFUL_COMMA.test(content)) {
    throw fail("has a comma that may be a decimal mark or end the time. Put a tab before the title");
  }
  const [, start = "", title = ""] =
    (commasSeparate ? START_COMMA_TITLE.exec(content) : null) ?? START_AND_TITLE.exec(content) ?? [];
  const seconds = parseTime(start);
  if (seconds === undefined) throw fail("is not a label (a start in seconds or m:ss, a tab, then a title)");
  return { seconds, title: unquoted(title.trim()) };
}

/** `name` is the file's, for messages. */
export function parseTrackLabels(
  name: string,
  text: string,
  sideSeconds: number,
  warnings: string[],
): TrackLabel[] {
  const readings = [...labelLines(name, text)].map((line) => ({ line, label: parseLabel(line.content) }));
  const hasColumn = readings.some(isInCells);
  const ends = !hasColumn && haveEnds(readings, sideSeconds);
  const ended = new Set(hasColumn ? endedLines(readings, sideSeconds) : ends === true ? readings : []);
  const commasSeparate = readings.some(
    ({ line }) => START_COMMA_TITLE.test(line.content) && !START_AND_TITLE.test(line.content),
  );
  const tracks = readings.map((reading) => {
    const { line, label } = reading;
    if (hasColumn && line.isIndented && !isInCells(reading))
      throw line.fail("has no start in its first cell");
    if (!ended.has(reading)) return startAndTitle(line, commasSeparate);
    const { from, text: title } = checkedLabel(line, label);
    return { seconds: from, title };
  });
  if (ended.size === 0 && tracks.length > 1 && tracks.every(({ seconds }, i) => seconds === i + 1)) {
    throw readings[0].line.fail(
      "begins with the track's number. Begin each line with the time at which it starts",
    );
  }
  if (ends === "perhaps") {
    warnings.push(
      `The second number on each line of ${name} was kept in the title. If it is the track's end, put a tab after it.`,
    );
  }
  return tracks;
}
