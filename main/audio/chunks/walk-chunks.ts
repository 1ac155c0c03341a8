/** Finds the chunks of a WAV, Wave64 or AIFF file, trusting what is in the file over what its sizes say. */
import type { InputFile } from "../input-file.ts";
import { checkCount, MAX_CHUNKS } from "../limits.ts";
import { type Chunk, type Dialect, paddingAfter, UNKNOWN_SIZE } from "./dialect.ts";

export interface Form {
  dialect: Dialect;
  firstChunk: number;
  /** The file's length according to its header. */
  declaredEnd: number;
  audioId: "data" | "SSND";
  /** RF64's true sizes, by chunk id. */
  longSizes?: Map<string, number>;
}

export interface ChunkList {
  chunks: Chunk[];
  warnings: string[];
  strays: string[];
}

/** Fewer bytes than this after the end that the header declares are debris, not lost audio. */
const LEAST_LOST_AUDIO = 1024;
const TAIL_BYTES = 2 ** 20;
const APPENDED_TAG = /^(ID3[^ -~]|TAG|APETAGEX)/;
/** The start of a WAV, Wave64 or AIFF file. */
const FILE_HEADER = /^(?:(?:RIF[FX]|RF64|BW64).{4}WAVE|FORM.{4}AIF[FC]|riff\x2e\x91\xcf)/s;
const TRAILING_IDS = /LIST|list|id3 |ID3 |cue |bext|iXML|axml|_PMX|MD5 |smpl|MARK|ANNO|NAME|COMM/g;

export function walkChunks(file: InputFile, form: Form): Promise<ChunkList> {
  return new Walk(file, form).run();
}

class Walk {
  readonly #file: InputFile;
  readonly #form: Form;
  readonly #list: ChunkList = { chunks: [], warnings: [], strays: [] };

  constructor(file: InputFile, form: Form) {
    this.#file = file;
    this.#form = form;
  }

  async run(): Promise<ChunkList> {
    const { chunks, warnings, strays } = this.#list;
    const { size, path } = this.#file;
    let at = this.#form.firstChunk;
    let audioFound = false;
    while (at < size) {
      await this.#refuseJoinedFile(at);
      const chunk = await this.#chunkAt(at);
      if (!chunk) break;
      if (chunk.id === this.#form.audioId && !audioFound) {
        audioFound = true;
        chunk.size = await this.#audioSize(chunk, this.#form.longSizes?.get(chunk.id));
      } else if (chunk.id === this.#form.audioId) chunk.size = await this.#audioSize(chunk, undefined);
      else if (chunk.offset + chunk.size > size) break;
      checkCount(path, "chunks", chunks.push(chunk), MAX_CHUNKS);
      at = await this.#after(chunk);
    }
    if (at < size && !(await this.#onlyZerosFrom(at))) {
      const tagged = await this.#isAppendedTag(at);
      const what = tagged ? "a tag outside any chunk" : "not a whole chunk";
      warnings.push(`The last ${size - at} bytes are ${what}, and were ignored.`);
      strays.push(`${size - at} bytes after the last chunk`);
    }
    const { declaredEnd, dialect } = this.#form;
    if (warnings.length === 0 && Math.abs(declaredEnd - Math.min(at, size)) >= dialect.alignment) {
      if (declaredEnd !== size) {
        warnings.push(`The header gives the file's size as ${declaredEnd} bytes, but it has ${size}.`);
      }
    }
    return this.#list;
  }

  async #refuseJoinedFile(at: number): Promise<void> {
    if (!FILE_HEADER.test((await this.#file.peek(at, 12)).toString("latin1"))) return;
    throw this.#file.error(
      "malformed",
      `this is several audio files joined end to end: a second header begins at byte ${at}. Cut a copy apart there.`,
    );
  }

  async #chunkAt(at: number): Promise<Chunk | undefined> {
    const { dialect, longSizes } = this.#form;
    if (at + dialect.headerBytes > this.#file.size) return undefined;
    const header = dialect.parseHeader(await this.#file.peek(at, dialect.headerBytes));
    if (!header) return undefined;
    const size = (header.size === UNKNOWN_SIZE && longSizes?.get(header.id)) || header.size;
    return { ...header, size, offset: at + dialect.headerBytes };
  }

  /** How many whole chunks follow one another from here, up to `most`. The end of the file counts as all. */
  async #chainLength(at: number, most: number): Promise<number> {
    for (let count = 0; count < most; count++) {
      if (at >= this.#file.size) return most;
      const chunk = await this.#chunkAt(at);
      if (!chunk || chunk.offset + chunk.size > this.#file.size) return count;
      at = chunk.offset + chunk.size + paddingAfter(chunk.size, this.#form.dialect);
    }
    return most;
  }

  /** Where the next chunk starts: some writers leave the padding out. */
  async #after({ id, offset, size }: Chunk): Promise<number> {
    const end = offset + size;
    const padded = end + paddingAfter(size, this.#form.dialect);
    if (padded === end || !(await this.#chunkAt(end))) return padded;
    const [withPad, without] = [await this.#chainLength(padded, 2), await this.#chainLength(end, 2)];
    const audioFollows = (await this.#chunkAt(end))?.id === this.#form.audioId;
    if (withPad >= without && !audioFollows) return padded;
    this.#list.warnings.push(`The pad byte after the "${id}" chunk is missing.`);
    return end;
  }

  /** `long` is the size that RF64 gives. */
  async #audioSize({ offset, size: stated }: Chunk, long: number | undefined): Promise<number> {
    const room = this.#file.size - offset;
    // RF64 writers that fill in the 32-bit size let it wrap round; so do WAV writers that pass 4 GB.
    if (long && long <= room && (await this.#endsWell(offset, long))) return long;
    if (long === 0 && stated === UNKNOWN_SIZE && (await this.#endsWell(offset, 0))) return 0;
    for (
      let size = stated + Math.floor((room - stated) / 2 ** 32) * 2 ** 32;
      size > stated;
      size -= 2 ** 32
    ) {
      if (!(await this.#endsWell(offset, size))) continue;
      this.#list.warnings.push(
        "The audio is longer than the 4 GB that its header can state. All of it was read.",
      );
      return size;
    }
    if (stated <= room && !(await this.#audioGoesOn(offset, stated))) return stated;

    const size = (await this.#trailingChunksStart(offset + (stated <= room ? stated : 0))) - offset;
    const unfinished = stated <= 8 || stated === UNKNOWN_SIZE || stated > Number.MAX_SAFE_INTEGER;
    this.#list.warnings.push(
      unfinished
        ? `The header does not give the audio's size, as when recording is interrupted or piped. ${size} bytes were found.`
        : size < stated
          ? `The file is truncated: it has ${size} of the ${stated} bytes of audio that its header declares.`
          : `The header gives the audio's size as ${stated} bytes, but ${size} were found. Check how the audio ends.`,
    );
    return size;
  }

  async #endsWell(offset: number, size: number): Promise<boolean> {
    const end = offset + size;
    const padded = end + paddingAfter(size, this.#form.dialect);
    return (await this.#chainLength(padded, 1)) > 0 || (await this.#chainLength(end, 1)) > 0;
  }

  /** Whether what follows the stated size is more audio, as when a recorder fails to update its header. */
  async #audioGoesOn(offset: number, size: number): Promise<boolean> {
    if (await this.#endsWell(offset, size)) return false;
    const end = offset + size;
    const next = end + paddingAfter(size, this.#form.dialect);
    if (await this.#isAppendedTag(next)) return false;
    if (size <= 8) return true;
    // A chunk that was cut off, or has a wrong size, must not be played as noise.
    if (/^[A-Za-z_][\w ]{3}$/.test((await this.#chunkAt(next))?.id ?? "")) return false;
    const vouchedFor = this.#form.declaredEnd === this.#file.size;
    const least = vouchedFor ? this.#form.dialect.headerBytes : LEAST_LOST_AUDIO;
    return this.#file.size - next >= least && !(await this.#onlyZerosFrom(next));
  }

  /** Where the chunks that follow audio of unknown size begin, or else the end of the file. */
  async #trailingChunksStart(earliest: number): Promise<number> {
    const from = Math.max(earliest, this.#file.size - TAIL_BYTES);
    const tail = (await this.#file.peek(from, TAIL_BYTES)).toString("latin1");
    let tried = 0;
    for (const { index } of tail.matchAll(TRAILING_IDS)) {
      if ((await this.#chainLength(from + index, 64)) === 64) return from + index;
      if (++tried === 64) break;
    }
    return this.#file.size;
  }

  async #isAppendedTag(at: number): Promise<boolean> {
    return APPENDED_TAG.test((await this.#file.peek(at, 8)).toString("latin1"));
  }

  async #onlyZerosFrom(at: number): Promise<boolean> {
    const length = this.#file.size - at;
    return length <= TAIL_BYTES && (await this.#file.peek(at, length)).every((byte) => byte === 0);
  }
}
