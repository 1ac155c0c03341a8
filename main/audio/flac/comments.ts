/** Vorbis comments (RFC 9639, section 8.6). */
import { MAX_MARKERS, MAX_TAGS } from "../limits.ts";
import { decodeText } from "../metadata/text.ts";
import { words } from "../wav/lists.ts";

export interface Comment {
  /** In lower case. */
  name: string;
  /** `NAME=value` */
  bytes: Buffer;
}

/** A marker takes up to three. */
export const MAX_COMMENTS = MAX_TAGS + 3 * MAX_MARKERS;
export const CHANNEL_MASK = "waveformatextensible_channel_mask";
/** The loudspeakers that FLAC assumes, by the number of channels. */
export const USUAL_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f];

/** Stops just past `MAX_COMMENTS`. `whole` says whether all that the block declares were there. */
export function parseComments(body: Buffer): { comments: Comment[]; whole: boolean } {
  const wordAt = (at: number) => (at + 4 <= body.length ? body.readUInt32LE(at) : Infinity);
  const comments: Comment[] = [];
  let at = 4 + wordAt(0);
  const count = wordAt(at);
  for (at += 4; comments.length < count && comments.length <= MAX_COMMENTS;) {
    const end = at + 4 + wordAt(at);
    if (end > body.length) break;
    const bytes = body.subarray(at + 4, end);
    comments.push({
      name: bytes.toString("latin1", 0, Math.max(0, bytes.indexOf("="))).toLowerCase(),
      bytes,
    });
    at = end;
  }
  return { comments, whole: comments.length === count };
}

export function valueOf({ name, bytes }: Comment): string {
  return decodeText(bytes.subarray(name.length + 1));
}

export function isCommentName(name: string): boolean {
  return /^[ -<>-}]+$/.test(name);
}

export function newComment(name: string, value: string): Comment {
  return { name, bytes: Buffer.from(`${name.toUpperCase()}=${value}`) };
}

export function commentBlock(vendor: string, comments: Comment[]): Buffer {
  const counted = (bytes: Buffer) => [words(bytes.length), bytes];
  return Buffer.concat([
    ...counted(Buffer.from(vendor)),
    words(comments.length),
    ...comments.flatMap(({ bytes }) => counted(bytes)),
  ]);
}
