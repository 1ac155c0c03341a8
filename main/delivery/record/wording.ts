/** What the embedded metadata, PREMIS and the report all say in the same words. */
import type { Track, TrackStatus } from "../../../shared/contract/api/review.ts";
import type { Container } from "../../../shared/contract/audio.ts";
import { VERSION } from "../../../shared/version.ts";

export const SOFTWARE = `Runout ${VERSION}`;
export const UNAPPROVED = "UNAPPROVED";

export const CONTAINER_NAMES: Record<Container, string> = {
  wav: "WAVE",
  rf64: "RF64",
  bw64: "BW64",
  rifx: "RIFX",
  wave64: "Wave64",
  aiff: "AIFF",
  aifc: "AIFF-C",
  flac: "FLAC",
};

const STATUSES: Record<TrackStatus, string> = {
  unrestored: "not restored",
  pending: "not reviewed",
  reopened: "changed since its review",
  rejected: "rejected",
  approved: "approved",
};

export const describeKind = ({ hasFinish }: { hasFinish: boolean }): string =>
  `Declicked ${hasFinish ? "and finished " : ""}access copy`;

export const describeStatus = ({ status }: Track): string => STATUSES[status];

export const inWords = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

/** "track 2", "tracks 1, 2 and 5". */
export function listed(tracks: Track[]): string {
  return `${tracks.length === 1 ? "track" : "tracks"} ${inWords(tracks.map(({ number }) => String(number)))}`;
}

/** "approved by Ada and Ben", or "UNAPPROVED (not reviewed)". */
export function describeReview(tracks: Track[]): string {
  const open = new Set(tracks.filter(({ status }) => status !== "approved").map(describeStatus));
  if (open.size > 0) return `${UNAPPROVED} (${[...open].join("; ")})`;
  return `approved by ${inWords([...new Set(tracks.flatMap(({ review }) => review?.reviewer ?? []))])}`;
}

/** By this machine's clock, as bext and BagIt expect. */
export function localMoment(at: Date): { date: string; time: string } {
  const text = new Date(at.getTime() - at.getTimezoneOffset() * 60_000).toISOString();
  return { date: text.slice(0, 10), time: text.slice(11, 19) };
}

/** Letters and marks that Unicode does not take apart. */
const ASCII_SPELLINGS = new Map(
  "ß=ss æ=ae Æ=AE œ=oe Œ=OE ø=o Ø=O ł=l Ł=L đ=d Đ=D þ=th Þ=Th ð=d ı=i ‘=' ’=' “=\" ”=\" −=- –=- —=-"
    .split(" ")
    .map((pair) => pair.split("=") as [string, string]),
);

/** bext is ASCII. The tags beside it keep the exact spelling. */
export function inAscii(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/\s+/g, " ")
    .replace(/[^ -~]/gu, (character) => ASCII_SPELLINGS.get(character) ?? "?");
}
