/** Decides which audio files a recording's export holds, and what they are called. */
import type { Span } from "../../shared/contract/alarm.ts";
import type { ExportOptions } from "../../shared/contract/api/delivery.ts";
import type { Recording } from "../../shared/contract/api/recordings.ts";
import type { Track } from "../../shared/contract/api/review.ts";
import { activeFinish } from "../../shared/engine/finish/settings.ts";
import { TakenNames, withoutExtension } from "../../shared/formats/file-names.ts";
import {
  fileStem,
  folderNames,
  type NameValues,
  parseNamePattern,
} from "../../shared/formats/name-pattern.ts";
import type { Library } from "../library/library.ts";
import { nameOf } from "../library/catalogue/named-records.ts";
import { getRecording } from "../library/catalogue/recordings.ts";
import { listTracks } from "../library/review/tracks.ts";
import { checkMp3Fits } from "../audio/mp3/mp3-format.ts";
import { channelsOf, copiesFor, type Copy } from "./copies/copies.ts";
import { listed, UNAPPROVED } from "./record/wording.ts";
import { renditionOf } from "../library/audio.ts";
import { keptFinishOf, sampleFormatOf } from "../library/exports.ts";

/** A track, or the whole side. Each copy of it is one audio file. */
export interface Part extends Span {
  tracks: Track[];
  /** Null for a whole side. */
  number: number | null;
  title: string;
  artist: string;
  approved: boolean;
  /** What the names of its files begin with. */
  stem: string;
}

export interface Plan {
  recording: Recording;
  /** Outermost first, before any clash is settled. */
  folders: string[];
  /** What the files about the whole recording begin with. */
  stem: string;
  parts: Part[];
  copies: Copy[];
  /** Says what is not among the parts, and why. */
  leftOut: string | undefined;
}

const isApproved = (track: Track): boolean => track.status === "approved";

function whyLeftOut({ fileName }: Recording, tracks: Track[], sides: boolean): string | undefined {
  const unapproved = tracks.filter((track) => !isApproved(track));
  if (unapproved.length === 0) return undefined;
  if (unapproved.length === tracks.length) return `${fileName}: it is not approved.`;
  const cause = `${listed(unapproved)} ${unapproved.length === 1 ? "is" : "are"} not approved`;
  return `${fileName}: ${cause}${sides ? ", so the whole side is left out" : ""}.`;
}

function nameValues(library: Library, recording: Recording, version: number): NameValues {
  const { collectionId, identifier, fileName } = recording;
  const file = withoutExtension(fileName);
  const collection = collectionId ? nameOf(library, "collection", collectionId) : "";
  return {
    ...recording,
    recording: identifier.trim() || file,
    file,
    collection,
    track: "",
    version: String(version),
  };
}

function describedParts(recording: Recording, tracks: Track[], sides: boolean): Omit<Part, "stem">[] {
  const { title, artist, frames } = recording;
  if (sides)
    return [
      { start: 0, end: frames, tracks, number: null, title, artist, approved: tracks.every(isApproved) },
    ];
  return tracks.map((track) => ({
    start: track.start,
    end: track.end,
    tracks: [track],
    number: track.number,
    title: track.title || (tracks.length === 1 ? title : ""),
    artist: track.artist || artist,
    approved: isApproved(track),
  }));
}

/** Undefined if there are none. */
export function describeTrimmedAway({ recording, copies }: Plan, emptied: Track[]): string | undefined {
  if (emptied.length === 0) return undefined;
  const outcome = copies.every((copy) => copy.hasFinish) ? "" : ", so there is no finished copy of that";
  return `${recording.fileName}: the trim leaves nothing of ${listed(emptied)}${outcome}.`;
}

function copiesOf(
  library: Library,
  recording: Recording,
  { format, copies = [{ format }] }: ExportOptions,
): Copy[] {
  const finish = activeFinish(keptFinishOf(library, recording.id));
  const master = {
    ...recording,
    sampleFormat: sampleFormatOf(library, recording.id),
    hasFinish: recording.finish !== null,
  };
  const settled = copiesFor(copies, master);
  for (const copy of settled.filter((each) => each.format === "mp3")) {
    checkMp3Fits(recording.fileName, {
      sampleRate: copy.rate,
      channels: channelsOf(copy, recording, finish),
    });
  }
  return settled;
}

export function planExport(library: Library, id: number, options: ExportOptions): Plan {
  const recording = getRecording(library, id);
  if (!recording.restorationId) {
    return {
      recording,
      folders: [],
      stem: "",
      parts: [],
      copies: [],
      leftOut: `${recording.fileName}: it has not been restored.`,
    };
  }
  const tracks = listTracks(library, id);
  const pattern = parseNamePattern(options.pattern);
  const values = nameValues(library, recording, renditionOf(library, id)?.restoration.version ?? 0);
  // A recording is titled after its file until it is catalogued, and a name need not say that twice.
  const namesFile = pattern.file.fields.some(({ name }) => name === "recording" || name === "file");
  const taken = new TakenNames();
  const parts = describedParts(recording, tracks, options.sides)
    .filter(({ approved }) => approved || options.unapproved)
    .map((part) => {
      const track = part.number ? String(part.number).padStart(tracks.length > 99 ? 3 : 2, "0") : "";
      const title = namesFile && part.title === values.file ? "" : part.title;
      const wanted = fileStem(pattern, { ...values, track, title, artist: part.artist });
      const stem = taken.claim(part.approved ? wanted : `${wanted} ${UNAPPROVED}`);
      return { ...part, stem };
    });
  const copies = parts.length > 0 ? copiesOf(library, recording, options) : [];
  const folders = folderNames(pattern, values);
  if (parts.some(({ approved }) => !approved)) folders[folders.length - 1] += ` ${UNAPPROVED}`;
  const leftOut = options.unapproved ? undefined : whyLeftOut(recording, tracks, options.sides);
  return { recording, folders, stem: folders[folders.length - 1], parts, copies, leftOut };
}
