/** Cue sheets: the tracks of one or more audio files, timed in 75ths of a second. */
import { RunoutError } from "../errors.ts";

export interface CueTrack {
  /** The audio file that holds its start, as the sheet spells it. */
  file: string;
  seconds: number;
  title: string;
  artist: string;
}

export const FRAMES_A_SECOND = 75;

export const isCueSheet = (text: string): boolean => /^[ \t]*TRACK[ \t]+\d+/im.test(text);

/** Writers do not escape quotes within a value, so only the outermost count. */
const unquoted = (value: string): string => value.replace(/^["“](.*)["”]$/s, "$1").trim();

function secondsOf(time: string): number | undefined {
  const match = /^(\d{1,5}):([0-5]?\d):(\d\d?)$/.exec(time);
  if (!match || Number(match[3]) >= FRAMES_A_SECOND) return undefined;
  return 60 * Number(match[1]) + Number(match[2]) + Number(match[3]) / FRAMES_A_SECOND;
}

/** A track starts at its INDEX 01; its pre-gap stays with the track before. `name` is for messages. */
export function parseCueSheet(name: string, text: string): CueTrack[] {
  const sheet = { file: "", title: "", artist: "" };
  const tracks: (CueTrack & { line: number; isAudio: boolean })[] = [];
  const fail = (line: number, cause: string): RunoutError =>
    new RunoutError("malformed", `${name}: line ${line} ${cause}.`);
  text.split("\n").forEach((raw, index) => {
    const [, command = "", rest = ""] = /^(\S+)\s*(.*)$/s.exec(raw.trim()) ?? [];
    const track = tracks.at(-1);
    switch (command.toUpperCase()) {
      case "FILE":
        sheet.file = unquoted(rest.replace(/\s\w+$/, "").trim());
        break;
      case "TRACK":
        tracks.push({ ...sheet, title: "", seconds: NaN, line: index + 1, isAudio: !/MODE|CDI/i.test(rest) });
        break;
      case "TITLE":
        (track ?? sheet).title = unquoted(rest);
        break;
      case "PERFORMER":
        (track ?? sheet).artist = unquoted(rest);
        break;
      case "INDEX": {
        const [number, time = ""] = rest.split(/\s+/);
        const seconds = secondsOf(time);
        if (!track) throw fail(index + 1, "has an INDEX before any TRACK");
        if (seconds === undefined) {
          throw fail(
            index + 1,
            `has the time "${time.slice(0, 40)}", which is not mm:ss:ff with ff below 75`,
          );
        }
        if (Number(number) === 1) Object.assign(track, { seconds, file: sheet.file });
      }
    }
  });
  return tracks
    .filter(({ isAudio }) => isAudio)
    .map(({ file, seconds, title, artist, line }) => {
      if (Number.isNaN(seconds)) throw fail(line, "begins a track that has no INDEX 01");
      return { file, seconds, title, artist };
    });
}
