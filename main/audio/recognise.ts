/** Tells a file's container from its content, and names what Runout does not read. */
import type { Container } from "../../shared/contract/audio.ts";
import type { InputFile } from "./input-file.ts";
import { sizeOf } from "./metadata/id3.ts";

/* eslint-disable no-control-regex -- signatures are binary */
const CONTAINERS: [RegExp, Container][] = [
  [/^RIFF.{4}WAVE/s, "wav"],
  [/^RF64.{4}WAVE/s, "rf64"],
  [/^BW64.{4}WAVE/s, "bw64"],
  [/^RIFX.{4}WAVE/s, "rifx"],
  [/^riff\x2e\x91\xcf\x11.{16}wave.{12}/s, "wave64"],
  [/^FORM.{4}AIFF/s, "aiff"],
  [/^FORM.{4}AIFC/s, "aifc"],
  [/^fLaC/, "flac"],
];

const lossy = (name: string) =>
  `the audio is ${name}, a lossy format. Use the lossless transfer, or convert it to WAV first.`;
const foreign = (name: string) =>
  `this is ${name}, which Runout does not read. Convert it to WAV, AIFF or FLAC first.`;
const notAudio = (name: string) => `this is ${name}, not audio.`;
const MP3 = lossy("MP3");

const OTHERS: [RegExp, string][] = [
  [/^OggS.*OpusHead/s, lossy("Ogg Opus")],
  [/^OggS.*\x01vorbis/s, lossy("Ogg Vorbis")],
  [/^OggS.*\x7fFLAC/s, foreign("FLAC in an Ogg container")],
  [/^OggS/, foreign("an Ogg file")],
  [/^.{4}ftyp/s, foreign("an MP4 or M4A file (usually AAC, a lossy format)")],
  [/^(\xff\xfe|\xfe\xff)(.\0|\0.){4}/s, notAudio("text")],
  [/^\xff[\xf0\xf1\xf8\xf9]/, lossy("AAC")],
  [/^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/, MP3],
  [/^\xff[\xf4\xf5\xfc\xfd]/, lossy("MPEG audio (MP2)")],
  [/^\x0b\x77/, lossy("AC-3")],
  [/^\x30\x26\xb2\x75/, foreign("a Windows Media file (usually lossy)")],
  [/^\x1a\x45\xdf\xa3/, foreign("a Matroska or WebM file")],
  [/^caff/, foreign("a Core Audio (CAF) file")],
  [/^\.snd/, foreign("a Sun AU file")],
  [/^wvpk/, foreign("a WavPack file")],
  [/^MAC /, foreign("a Monkey's Audio file")],
  [/^(DSD |FRM8)/, foreign("DSD audio")],
  [/^RIFF.{4}AVI /s, foreign("an AVI video")],
  [/^MThd/, notAudio("a MIDI score")],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF.{4}WEBP)/s, notAudio("an image")],
  [/^%PDF/, notAudio("a PDF document")],
  [/^(PK\x03\x04|\x1f\x8b)/, notAudio("a compressed archive")],
  [/^\0\x05\x16\x07/, notAudio("a macOS resource file")],
  [/^(RIF[FX]|RF64|BW64|FORM|riff).{0,7}$|^riff\x2e.{0,34}$/s, "the file is cut short within its header."],
  [/^[^\0-\x08\x0e-\x1f]+$/, notAudio("text")],
];
/* eslint-enable no-control-regex */

const MOST_LEADING_TAGS = 8;

/** `start` is past any ID3 tags, which taggers put in front of FLAC streams. */
export async function recognise(file: InputFile): Promise<{ container: Container; start: number }> {
  if (file.size === 0) throw file.error("malformed", "the file is empty.");
  let start = 0;
  let head = await file.peek(0, 512);
  for (let tags = 0; tags < MOST_LEADING_TAGS && id3Length(head) > 0; tags++) {
    start += id3Length(head);
    // Some taggers leave their padding out of the tag's size.
    start += Math.max(
      0,
      (await file.peek(start, 2 ** 16)).findIndex((byte) => byte !== 0),
    );
    head = await file.peek(start, 512);
  }
  const text = head.toString("latin1");
  const container = CONTAINERS.find(([signature]) => signature.test(text))?.[1];
  if (container && (start === 0 || container === "flac")) return { container, start };
  if (container) {
    throw file.error(
      "malformed",
      "a tagger has put an ID3 tag in front of the header. Remove the tag from a copy.",
    );
  }
  const cause = OTHERS.find(([signature]) => signature.test(text))?.[1];
  const unknown =
    start > 0 ? "it has an ID3 tag, as an MP3 does, but no WAV, AIFF or FLAC audio." : undefined;
  throw file.error("unsupported", cause ?? unknown ?? "this is not a WAV, AIFF or FLAC audio file.");
}

function id3Length(head: Buffer): number {
  if (head.length < 10 || head.toString("latin1", 0, 3) !== "ID3" || head[3] > 4) return 0;
  const footer = head[5] & 0x10 ? 10 : 0;
  return 10 + footer + sizeOf(head.subarray(6, 10), 7);
}
