/** An MP3's ID3v2.4 tag: its text, its provenance, and its markers as chapters (ID3v2 Chapter Frame Addendum). */
import type { Marker } from "../../../shared/contract/audio.ts";
import { historyLine } from "../metadata/bext.ts";
import { type Carried, provenanceTags, warnOfDropped } from "../metadata/carried.ts";
import { id3Frame, id3Tag, textFrame } from "../metadata/id3.ts";
import { unwrappedChunks } from "../metadata/unwrapped.ts";
import type { CreateAudioOptions } from "../writer.ts";
import { MOST_CHAPTERS, MP3_ENCODER, mp3HistoryLine } from "./mp3-format.ts";

const TOP_LEVEL_AND_ORDERED = 3;

/** Gives the tag for a line of history, padded to `length` bytes. */
export function mp3Tag(
  options: CreateAudioOptions,
  carried: Carried,
  warnings: string[],
): (history: string | undefined, length?: number) => Buffer {
  const { format, source } = options;
  warnOfDropped(unwrappedChunks(source), warnings);
  if (carried.markers.length > MOST_CHAPTERS) {
    warnings.push(`Only ${MOST_CHAPTERS} of the ${carried.markers.length} markers fit in MP3.`);
  }
  const chapters = chapterFrames(carried.markers.slice(0, MOST_CHAPTERS), options);
  return (history, length) => {
    const added = [...(history ? [historyLine(format, history)] : []), mp3HistoryLine(format)];
    const provenance = provenanceTags(
      { ...carried, codingHistory: [...carried.codingHistory, ...added] },
      options,
    );
    const tags = new Map([...carried.tags, ...provenance, ["encoder", MP3_ENCODER]]);
    const texts = [...tags].filter(([, value]) => value !== "").map((tag) => textFrame(...tag, 4));
    return id3Tag([...texts, ...chapters], 4, length);
  };
}

/** A point's chapter lasts until the next marker. */
function chapterFrames(given: Marker[], { format, frames }: CreateAudioOptions): Buffer[] {
  if (given.length === 0) return [];
  const markers = given.toSorted((a, b) => a.position - b.position);
  const ids = markers.map((_, i) => Buffer.from(`ch${i + 1}\0`));
  const milliseconds = (frame: number) =>
    Math.min(Math.round((1000 * frame) / format.sampleRate), 2 ** 32 - 1);
  const chapters = markers.map(({ position, length, name }, i) => {
    const end = length > 0 ? position + length : (markers[i + 1]?.position ?? Math.max(frames, position));
    // The two byte offsets that follow the times stay at 0xFFFFFFFF, which means unused.
    const times = Buffer.alloc(16, 0xff);
    times.writeUInt32BE(milliseconds(position), 0);
    times.writeUInt32BE(milliseconds(end), 4);
    return id3Frame("CHAP", [ids[i], times, ...(name ? [textFrame("title", name, 4)] : [])], 4);
  });
  const contents = [Buffer.from("toc\0"), Buffer.of(TOP_LEVEL_AND_ORDERED, ids.length), ...ids];
  return [id3Frame("CTOC", contents, 4), ...chapters];
}
