/** Cue sheets: the tracks of one or more audio files, timed in 75ths of a second. */
import { RunoutError } from "../errors.ts";
import { parseTime } from "../time.ts";

export interface CueTrack {
  /** The audio file that holds its start, as the sheet spells it. */
  file: string;
  seconds: number;
  title: string;
  artist: string;
}

export const FRAMES_A_SECOND = 75;

export const isCueSheet = (text: string): boolean => /^[ \t]*(?:TRACK|INDEX)[ \t]*\d/im.test(text);

/** A hand may leave out the space after a command. */
const COMMAND = /^([a-z_]*)\s*(.*)$/is;
/** Lines that say nothing about where a track starts or what it is called. */
const PASSED_OVER =
  /^(?:$|[;#]|\/\/|REM|(?:CATALOG|CDTEXTFILE|FLAGS|ISRC|PREGAP|POSTGAP|SONGWRITER|COMPOSER|ARRANGER|MESSAGE|GENRE|DISC_ID|UPC_EAN)\b)/i;
const MOST_DOUBTS = 5;

/** Writers do not escape quotes within a value, so only the outermost count. */
const unquoted = (value: string): string => value.replace(/^["“](.*)["”]$/s, "$1").trim();

/** Three whole numbers are minutes, seconds and frames. Any other clock time is read as it is elsewhere. */
function secondsOf(time: string): number | undefined {
  const match = /^(\d+):(\d+):(\d+)$/.exec(time);
  if (!match) return time.includes(":") ? parseTime(time) : undefined;
  if (Number(match[2]) >= 60 || Number(match[3]) >= FRAMES_A_SECOND) return undefined;
  return 60 * Number(match[1]) + Number(match[2]) + Number(match[3]) / FRAMES_A_SECOND;
}

/** A track starts at its INDEX 01; its pre-gap stays with the track before. `name` is for messages. */
export function parseCueSheet(name: string, text: string, warnings: string[] = []): CueTrack[] {
  const sheet = { file: "", title: "", artist: "" };
  const tracks: (CueTrack & { line: number; number: number; isAudio: boolean })[] = [];
  const doubts: string[] = [];
  const fail = (line: number, cause: string): RunoutError =>
    new RunoutError("malformed", `${name}: line ${line} ${cause}.`);

  function readTrack(line: number, rest: string): void {
    const [number, before] = [Number.parseInt(rest), tracks.at(-1)];
    if (before?.file === sheet.file && number > before.number + 1)
      doubts.push(
        `Line ${line} of ${name} goes from track ${before.number} to ${number}. Check that none is lost.`,
      );
    tracks.push({ ...sheet, title: "", seconds: NaN, line, number, isAudio: !/MODE|CDI/i.test(rest) });
  }

  function readIndex(line: number, rest: string): void {
    const [number, time = ""] = rest.split(/\s+/);
    const [seconds, track, before] = [secondsOf(time), tracks.at(-1), tracks.at(-2)];
    if (!track) throw fail(line, "has an INDEX before any TRACK");
    if (seconds === undefined)
      throw fail(line, `has the time "${time.slice(0, 40)}", which is not mm:ss:ff with ff below 75`);
    if (Number(number) !== 1) return;
    if (!Number.isNaN(track.seconds))
      throw fail(
        line,
        `is a second INDEX 01 for the track of line ${track.line}. Mend the TRACK line between them`,
      );
    if (before?.file === sheet.file && seconds < before.seconds)
      doubts.push(`Line ${line} of ${name} starts a track before the one above it. Check its time.`);
    Object.assign(track, { seconds, file: sheet.file });
  }

  text.split("\n").forEach((raw, index) => {
    const [line, content, track] = [index + 1, raw.trim(), tracks.at(-1)];
    const [, command = "", rest = ""] = COMMAND.exec(content) ?? [];
    switch (command.toUpperCase()) {
      case "FILE":
        sheet.file = unquoted(rest.replace(/\s\w+$/, "").trim());
        break;
      case "TRACK":
        readTrack(line, rest);
        break;
      case "TITLE":
        if (track?.title)
          doubts.push(`Line ${line} of ${name} is a second TITLE for one track, and replaces the first.`);
        (track ?? sheet).title = unquoted(rest);
        break;
      case "PERFORMER":
        (track ?? sheet).artist = unquoted(rest);
        break;
      case "INDEX":
        readIndex(line, rest);
        break;
      default:
        if (!PASSED_OVER.test(content))
          doubts.push(
            `Line ${line} of ${name} is no cue sheet command, and was passed over: "${content.slice(0, 60)}".`,
          );
    }
  });
  warnings.push(...doubts.slice(0, MOST_DOUBTS));
  if (doubts.length > MOST_DOUBTS) warnings.push(`${name} has ${doubts.length} doubtful lines in all.`);
  return tracks
    .filter(({ isAudio }) => isAudio)
    .map(({ file, seconds, title, artist, line }) => {
      if (Number.isNaN(seconds)) throw fail(line, "begins a track that has no INDEX 01");
      return { file, seconds, title, artist };
    });
}
