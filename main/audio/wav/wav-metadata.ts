import type { AudioMetadata } from "../../../shared/contract/audio.ts";
import { type Chunk, type Dialect, RIFF } from "../chunks/dialect.ts";
import type { InputFile } from "../input-file.ts";
import { checkCount, MAX_MARKERS, MAX_TAGS } from "../limits.ts";
import { bextFromRifx, parseBext } from "../metadata/bext.ts";
import { isId3, listType } from "../metadata/carried.ts";
import { parseId3 } from "../metadata/id3.ts";
import type { Tags } from "../metadata/text.ts";
import { cueCount, parseInfo, parseMarkers } from "./lists.ts";

/** Leaves the body on each chunk that it reads. */
export async function readWavMetadata(
  file: InputFile,
  chunks: Chunk[],
  form: Dialect,
): Promise<AudioMetadata> {
  for (const chunk of chunks) {
    const isList = chunk.id.toUpperCase() === "LIST" && chunk.size >= 4;
    const type = isList ? (await file.peek(chunk.offset, 4)).toString("latin1") : chunk.id;
    if (["INFO", "adtl", "bext", "cue ", "MD5 ", "fmt "].includes(type) || isId3(chunk)) {
      chunk.body = await file.readMetadata(chunk);
    }
  }
  const bodies = (wanted: (chunk: Chunk) => boolean) =>
    chunks.filter(wanted).flatMap(({ body }) => body ?? []);
  const [[bext], [cue], [md5]] = ["bext", "cue ", "MD5 "].map((name) => bodies(({ id }) => id === name));
  // Inside a Wave64 list, entries are framed as in RIFF.
  const dialect = form.bigEndian ? form : RIFF;

  const tags: Tags = new Map();
  for (const list of bodies((chunk) => listType(chunk) === "INFO")) parseInfo(list, dialect, tags);
  // ID3 states its encoding, so it is the more reliable of the two.
  for (const id3 of bodies(isId3)) parseId3(id3).tags.forEach((value, name) => tags.set(name, value));
  checkCount(file.path, "tags", tags.size, MAX_TAGS);
  if (cue) checkCount(file.path, "markers", cueCount(cue, dialect), MAX_MARKERS);

  const labels = bodies((chunk) => listType(chunk) === "adtl");
  return {
    tags: Object.fromEntries(tags),
    markers: cue ? parseMarkers(cue, labels, dialect) : [],
    ...(bext && parseBext(dialect.bigEndian ? bextFromRifx(bext) : bext)),
    // BWF MetaEdit stores the digest backwards.
    ...(md5?.length === 16 && { md5: Buffer.from(md5).reverse().toString("hex") }),
  };
}
