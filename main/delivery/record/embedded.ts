/** What an exported audio file says of itself: bext after FADGI's guideline, tags and markers. */
import { LONGEST_ORIGINATOR } from "../../../shared/contract/api/delivery.ts";
import type { AudioInfo, AudioMetadata, BextFields, Marker } from "../../../shared/contract/audio.ts";
import { withoutExtension } from "../../../shared/formats/file-names.ts";
import { type AudioFile, firstFrameOf } from "../copies/work.ts";
import type { Dossier } from "../dossier.ts";
import {
  describeKind,
  describeReview,
  inAscii,
  listed,
  localMoment,
  SOFTWARE,
  UNAPPROVED,
} from "./wording.ts";

const LONGEST_DESCRIPTION = 256;
const LONGEST_REFERENCE = 32;
function statement({ recording, tracks }: Dossier, { part, copy }: AudioFile): string {
  const share = part.tracks.length < tracks.length ? `${listed(part.tracks)} of ` : "";
  return `${describeKind(copy)} of ${share}${recording.fileName}`;
}

function originatorOf({ options }: Dossier, master: AudioMetadata): string {
  return options.originator || master.bext?.originator.trim() || "";
}

export function bextFor(
  dossier: Dossier,
  file: AudioFile,
  { metadata: master, sampleRate }: AudioInfo,
): BextFields {
  const { part, info } = file;
  const { identifier, fileName } = dossier.recording;
  const reference = inAscii(
    identifier || master.bext?.originatorReference || withoutExtension(fileName),
  ).trim();
  const { date, time } = localMoment(dossier.exportedAt);
  // Identifiers lead, as FADGI asks, but never push the mark out of the field.
  const sentences = [part.approved ? "" : UNAPPROVED, reference, statement(dossier, file)];
  const description = [...sentences, part.title, master.bext?.description].filter(Boolean).join("; ");
  return {
    description: inAscii(description).slice(0, LONGEST_DESCRIPTION),
    originator: inAscii(originatorOf(dossier, master) || "Runout").slice(0, LONGEST_ORIGINATOR),
    originatorReference: reference.length > LONGEST_REFERENCE ? "See Description for identifiers" : reference,
    originationDate: date,
    originationTime: time,
    timeReference: Math.round(
      ((master.bext?.timeReference ?? 0) + firstFrameOf(file)) * (info.sampleRate / sampleRate),
    ),
  };
}

/** The catalogue is laid over the master's tags. Where it is silent they stay, except those about the title. */
export function tagsFor(dossier: Dossier, file: AudioFile, master: AudioMetadata): Record<string, string> {
  const { part } = file;
  const { recording, tracks } = dossier;
  const isExcerpt = part.tracks.length < tracks.length;
  const catalogued = Object.entries({
    artist: part.artist,
    album: recording.album || (isExcerpt ? recording.title : ""),
    date: recording.date,
    label: recording.label,
    catalognumber: recording.catalogueNumber,
    matrixnumber: recording.matrixNumber,
    side: recording.side,
    identifier: recording.identifier,
    copyright: recording.rights,
    archival_location: dossier.options.originator,
  }).filter(([, value]) => value !== "");
  const tags = {
    ...Object.fromEntries(catalogued),
    title: part.title || (isExcerpt ? `Track ${part.number}` : ""),
    ...(isExcerpt && { tracknumber: String(part.number), tracktotal: String(tracks.length) }),
    comment: [!part.approved && `${UNAPPROVED}.`, `${statement(dossier, file)}.`, master.tags.comment]
      .filter(Boolean)
      .join(" "),
    encoder: SOFTWARE,
    review: describeReview(part.tracks),
    master_sha256: recording.sha256,
  };
  // A NUL would end a tag early.
  return Object.fromEntries(Object.entries(tags).map(([name, value]) => [name, value.replaceAll("\0", " ")]));
}

/** The master's own, and one at the start of each track. */
export function markersFor({ tracks, timeline }: AudioFile, master: AudioMetadata): Marker[] {
  const inherited = timeline.followed(master.markers);
  const starts = tracks
    .map(({ start, number, title }) => ({
      position: timeline.frameOf(start),
      length: 0,
      name: title || `Track ${number}`,
    }))
    .filter(
      ({ position, name }) =>
        !inherited.some((marker) => marker.position === position && marker.name === name),
    );
  return [...starts, ...inherited];
}
