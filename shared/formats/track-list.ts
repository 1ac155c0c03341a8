/** Reads the tracks of one recording from a cue sheet, Audacity labels or a typed list. */
import { LONGEST_LINE } from "../contract/api/fields.ts";
import { MOST_TRACKS, type TrackStart } from "../contract/api/review.ts";
import { RunoutError } from "../errors.ts";
import { clock } from "../words.ts";
import { type CueTrack, isCueSheet, parseCueSheet } from "./cue-sheet.ts";
import { checkEncoding, decodeText, decodingWarnings } from "./text.ts";
import { parseTrackLabels } from "./track-labels.ts";

export const LARGEST_TRACK_LIST_BYTES = 2 ** 20;

/** A first mark nearer to the start than this was meant to be at it. */
const SHORTEST_LEAD_IN_SECONDS = 1;

interface Side {
  fileName: string;
  sampleRate: number;
  frames: number;
}

/** A sheet often names a WAV file that has since become FLAC, or lay in another folder. */
const stemOf = (path: string): string =>
  (path.split(/[\\/]/).at(-1) ?? "")
    .replace(/\.\w+$/, "")
    .normalize()
    .toLowerCase();

const asLine = (text: string): string =>
  text
    .replace(/\p{Cc}+/gu, " ")
    .trim()
    .slice(0, LONGEST_LINE);

function tracksOfSide(name: string, tracks: CueTrack[], { fileName }: Side, warnings: string[]): CueTrack[] {
  const files = [...new Set(tracks.map(({ file }) => file))];
  if (files.length === 1 && files[0] && stemOf(files[0]) !== stemOf(fileName))
    warnings.push(`${name} was written for ${files[0].slice(0, 200)}. Check that it fits ${fileName}.`);
  if (files.length <= 1) return tracks;
  const own = tracks.filter(({ file }) => stemOf(file) === stemOf(fileName));
  if (own.length > 0) return own;
  const named = files.slice(0, 5).join(", ");
  throw new RunoutError(
    "conflict",
    `${name}: this cue sheet is for several files (${named}), and ${fileName} is not one.`,
  );
}

function checkCount(name: string, count: number): void {
  if (count <= MOST_TRACKS) return;
  throw new RunoutError(
    "limit",
    `${name}: this file makes ${count} tracks, and the limit is ${MOST_TRACKS}.`,
  );
}

/** `encoding` is the code page of a file that is not Unicode. */
export function parseTrackList(
  name: string,
  bytes: Uint8Array,
  side: Side,
  encoding?: string,
): { tracks: TrackStart[]; warnings: string[]; encodingGuessed: boolean } {
  checkEncoding(encoding);
  const { text, guessed } = decodeText(bytes, encoding);
  const warnings = guessed
    ? [`${name} is not Unicode, and was read as Windows-1252. If its names look wrong, choose its encoding.`]
    : decodingWarnings(name, { text, guessed });
  const entries = isCueSheet(text)
    ? tracksOfSide(name, parseCueSheet(name, text, warnings), side, warnings)
    : parseTrackLabels(name, text, side.frames / side.sampleRate, warnings).map((label) => ({
        ...label,
        artist: "",
      }));
  if (entries.length === 0) throw new RunoutError("malformed", `${name}: this file lists no tracks.`);
  checkCount(name, entries.length);

  const tracks: TrackStart[] = [];
  for (const { seconds, title, artist } of entries.toSorted((a, b) => a.seconds - b.seconds)) {
    const start = Math.round(seconds * side.sampleRate);
    const which = `"${title.slice(0, 60)}" at ${seconds.toFixed(2)} s`;
    if (start > side.frames) {
      const end = (side.frames / side.sampleRate).toFixed(2);
      throw new RunoutError("conflict", `${name}: ${which} starts after ${side.fileName} ends, at ${end} s.`);
    }
    if (start === side.frames || start === tracks.at(-1)?.start)
      warnings.push(`${which} has no length, and was left out.`);
    else tracks.push({ start, title: asLine(title), artist: asLine(artist) });
  }
  if (tracks.length === 0)
    throw new RunoutError("malformed", `${name}: no track starts within ${side.fileName}.`);
  if (tracks[0].start >= SHORTEST_LEAD_IN_SECONDS * side.sampleRate) {
    const first = clock(tracks[0].start / side.sampleRate, 2);
    warnings.push(`${name} names no track before ${first}, so an untitled one holds the start of the side.`);
    checkCount(name, tracks.unshift({ start: 0, title: "", artist: "" }));
  }
  return { tracks, warnings, encodingGuessed: guessed };
}
