/** Writes cue sheets. */
import { FRAMES_A_SECOND } from "./cue-sheet.ts";

export const MOST_CUE_TRACKS = 99;

export interface CueTrack {
  number: number;
  title: string;
  artist: string;
  /** In samples from the start of its file. */
  start: number;
  remark?: string;
}

export interface CueSheet {
  title: string;
  artist: string;
  remark: string;
  sampleRate: number;
  files: { name: string; tracks: CueTrack[] }[];
}

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** The format has no way to escape a quote or a line break. */
function quoted(text: string): string {
  return `"${text
    .replaceAll('"', "'")
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .replace(/\\+$/, "")}"`;
}

/** Rounds down, so that a track never loses its first samples. */
function cueTime(start: number, sampleRate: number): string {
  const frames = Math.floor((start * FRAMES_A_SECOND) / sampleRate);
  const seconds = Math.floor(frames / FRAMES_A_SECOND);
  return [Math.floor(seconds / 60), seconds % 60, frames % FRAMES_A_SECOND].map(twoDigits).join(":");
}

function described({ title, artist, remark }: Omit<CueTrack, "number" | "start">, indent: string): string[] {
  const commands = { "REM COMMENT": remark, TITLE: title, PERFORMER: artist };
  return Object.entries(commands).flatMap(([command, text]) =>
    text ? `${indent}${command} ${quoted(text)}` : [],
  );
}

export function formatCueSheet(sheet: CueSheet): string {
  const lines = described(sheet, "");
  for (const { name, tracks } of sheet.files) {
    // Players take WAVE to mean any lossless file.
    lines.push(`FILE ${quoted(name)} ${name.endsWith(".mp3") ? "MP3" : "WAVE"}`);
    for (const track of tracks) {
      lines.push(`  TRACK ${twoDigits(track.number)} AUDIO`, ...described(track, "    "));
      lines.push(`    INDEX 01 ${cueTime(track.start, sheet.sampleRate)}`);
    }
  }
  const text = lines.map((line) => `${line}\r\n`).join("");
  // Without a byte-order mark, Windows programs assume their own code page.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
