/** What an exported audio file says of itself: bext after FADGI's guideline, tags and markers. */
import { LONGEST_ORIGINATOR } from "../../../shared/contract/api/delivery.ts";
import type { AudioMetadata, BextFields, Marker } from "../../../shared/contract/audio.ts";
import { withoutExtension } from "../../../shared/formats/file-names.ts";
import { markersWithin } from "../../audio/metadata/carried.ts";
import type { Dossier } from "../dossier.ts";
import type { Part } from "../plan.ts";
import { describeReview, inAscii, listed, localMoment, SOFTWARE, UNAPPROVED } from "./wording.ts";

const LONGEST_DESCRIPTION = 256;
const LONGEST_REFERENCE = 32;
function statement({ recording, tracks }: Dossier, part: Part): string {
  const share = part.tracks.length < tracks.length ? `${listed(part.tracks)} of ` : "";
  return `Declicked access copy of ${share}${recording.fileName}`;
}

function originatorOf({ options }: Dossier, master: AudioMetadata): string {
  return options.originator || master.bext?.originator.trim() || "";
}

export function bextFor(dossier: Dossier, part: Part, master: AudioMetadata): BextFields {
  const { identifier, fileName } = dossier.recording;
  const reference = inAscii(
    identifier || master.bext?.originatorReference || withoutExtension(fileName),
  ).trim();
  const { date, time } = localMoment(dossier.exportedAt);
  // Identifiers lead, as FADGI asks, but never push the mark out of the field.
  const sentences = [part.approved ? "" : UNAPPROVED, reference, statement(dossier, part)];
  const description = [...sentences, part.title, master.bext?.description].filter(Boolean).join("; ");
  return {
    description: inAscii(description).slice(0, LONGEST_DESCRIPTION),
    originator: inAscii(originatorOf(dossier, master) || "Runout").slice(0, LONGEST_ORIGINATOR),
    originatorReference: reference.length > LONGEST_REFERENCE ? "See Description for identifiers" : reference,
    originationDate: date,
    originationTime: time,
    timeReference: (master.bext?.timeReference ?? 0) + part.start,
  };
}

/** The catalogue is laid over the master's tags. Where it is silent they stay, except those about the title. */
export function tagsFor(dossier: Dossier, part: Part, master: AudioMetadata): Record<string, string> {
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
    comment: [!part.approved && `${UNAPPROVED}.`, `${statement(dossier, part)}.`, master.tags.comment]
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
export function markersFor(part: Part, master: AudioMetadata): Marker[] {
  const inherited = markersWithin(master.markers, part.start, part.end - part.start);
  const starts = part.tracks
    .map(({ start, number, title }) => ({
      position: start - part.start,
      length: 0,
      name: title || `Track ${number}`,
    }))
    .filter(
      ({ position, name }) =>
        !inherited.some((marker) => marker.position === position && marker.name === name),
    );
  return [...starts, ...inherited];
}
