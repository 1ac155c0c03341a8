/** Reads the tracks of one recording from a cue sheet or Audacity labels. */
import { LONGEST_LINE } from "../contract/api/fields.ts";
import { MOST_TRACKS, type TrackStart } from "../contract/api/review.ts";
import { RunoutError } from "../errors.ts";
import { type CueTrack, isCueSheet, parseCueSheet } from "./cue-sheet.ts";
import { parseLabels } from "./labels.ts";
import { checkEncoding, decodeText } from "./text.ts";

export const LARGEST_TRACK_LIST_BYTES = 2 ** 20;

/** More than this before the first mark is no lead-in: the list marks only the divisions. */
const LONGEST_LEAD_IN_SECONDS = 45;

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
    : [];
  if (text.includes("\uFFFD"))
    warnings.push(`${name} holds characters that could not be read. Check its names.`);
  const entries = isCueSheet(text)
    ? tracksOfSide(name, parseCueSheet(name, text), side, warnings)
    : parseLabels(name, text).map(({ from, text: title }) => ({ seconds: from, title, artist: "" }));
  if (entries.length === 0) throw new RunoutError("malformed", `${name}: this file lists no tracks.`);
  if (entries.length > MOST_TRACKS) {
    throw new RunoutError(
      "limit",
      `${name}: this file lists ${entries.length} tracks, and the limit is ${MOST_TRACKS}.`,
    );
  }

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
  if (tracks[0].start > LONGEST_LEAD_IN_SECONDS * side.sampleRate && tracks.length < MOST_TRACKS) {
    warnings.push(`${name} names no track at the start of the side, so an untitled one was put there.`);
    tracks.unshift({ start: 0, title: "", artist: "" });
  }
  return { tracks, warnings, encodingGuessed: guessed };
}
