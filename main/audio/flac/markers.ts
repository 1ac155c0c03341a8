/** Markers in FLAC: chapter comments, which players show, or else the tracks of a CUESHEET block. */
import type { Marker } from "../../../shared/contract/audio.ts";
import { MAX_MARKERS } from "../limits.ts";
import type { Tags } from "../metadata/text.ts";
import { type Comment, newComment } from "./comments.ts";

const TRACK_COUNT = 395;
const TRACK_BYTES = 36;
const INDEX_BYTES = 12;

export function isChapterField(name: string): boolean {
  return /^chapter\d+(name|samples)?$/.test(name);
}

/** A chapter has milliseconds and no length. `CHAPTERnnnSAMPLES=start+length` adds what that loses. */
export function chapterComments(markers: Marker[], sampleRate: number): Comment[] {
  return markers.flatMap(({ position, length, name }, i) => {
    const key = `chapter${String(i + 1).padStart(3, "0")}`;
    const milliseconds = Math.round((position * 1000) / sampleRate);
    const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0");
    const time = hours + new Date(milliseconds % 3_600_000).toISOString().slice(13, 23);
    const exact = length === 0 && Math.round((milliseconds * sampleRate) / 1000) === position;
    return [
      newComment(key, time),
      ...(name ? [newComment(`${key}name`, name)] : []),
      ...(exact ? [] : [newComment(`${key}samples`, `${position}+${length}`)]),
    ];
  });
}

/** Takes the comments of each chapter out of `tags`. */
export function takeChapters(tags: Tags, sampleRate: number): Marker[] {
  const markers: Marker[] = [];
  for (const [key, value] of tags) {
    const time = /^chapter\d+$/.test(key) && /^\s*(\d{1,6}):(\d\d?):(\d\d?(?:[.,]\d+)?)\s*$/.exec(value);
    if (!time) continue;
    const seconds = time.slice(1).reduce((sum, part) => sum * 60 + Number(part.replace(",", ".")), 0);
    const marker = {
      position: Math.round(seconds * sampleRate),
      length: 0,
      name: tags.get(`${key}name`) ?? "",
    };
    const [, start, length] = (/^(\d{1,15})\+(\d{1,15})$/.exec(tags.get(`${key}samples`) ?? "") ?? []).map(
      Number,
    );
    // If they disagree, another program has moved the chapter.
    const agrees = Math.abs(start / sampleRate - seconds) <= 0.001;
    markers.push(agrees ? { ...marker, position: start, length } : marker);
    for (const field of ["", "name", "samples"]) tags.delete(key + field);
    if (markers.length > MAX_MARKERS) break;
  }
  return markers.sort((a, b) => a.position - b.position);
}

/** A track starts at its index 1: index 0 is the gap before it. The lead-out has no index. */
export function cueSheetMarkers(body: Buffer): Marker[] {
  const markers: Marker[] = [];
  for (
    let track = 0, at = TRACK_COUNT + 1;
    track < body[TRACK_COUNT] && at + TRACK_BYTES <= body.length;
    track++
  ) {
    const [start, number, indexes] = [
      Number(body.readBigUInt64BE(at)),
      body[at + 8],
      body[at + TRACK_BYTES - 1],
    ];
    at += TRACK_BYTES;
    for (let i = 0; i < indexes && at + INDEX_BYTES <= body.length; i++, at += INDEX_BYTES) {
      const position = start + Number(body.readBigUInt64BE(at));
      if (body[at + 8] !== 1 || !Number.isSafeInteger(position)) continue;
      markers.push({ position, length: 0, name: `Track ${number}` });
    }
  }
  return markers.sort((a, b) => a.position - b.position);
}
