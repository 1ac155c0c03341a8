/** How RIFF, IFF and Wave64 frame their chunks. */
import type { Extent } from "../input-file.ts";

/** The extent is the body's, without header or padding. */
export interface Chunk extends Extent {
  id: string;
  /** A Wave64 chunk that has no RIFF equivalent. */
  guid?: Buffer;
  /** The body, if it was read for its tags or markers. */
  body?: Buffer;
}

export interface Dialect {
  bigEndian: boolean;
  headerBytes: number;
  alignment: number;
  /** Undefined if the bytes cannot be a chunk's header. */
  parseHeader(bytes: Buffer): Omit<Chunk, "offset"> | undefined;
  header(chunk: Omit<Chunk, "offset">): Buffer;
}

/** A 32-bit size that is too large, or was not known when it was written. */
export const UNKNOWN_SIZE = 0xffffffff;

const PRINTABLE_ID = /^[ -~]{2}[\0 -~]{2}$/;

function fourCharacterDialect(bigEndian: boolean): Dialect {
  return {
    bigEndian,
    headerBytes: 8,
    alignment: 2,
    parseHeader(bytes) {
      const id = bytes.toString("latin1", 0, 4);
      // AIFF's copyright chunk is sometimes spelled with a Mac Roman sign.
      if (!PRINTABLE_ID.test(id.replace(/^\xa9/, "c"))) return undefined;
      return { id, size: bigEndian ? bytes.readUInt32BE(4) : bytes.readUInt32LE(4) };
    },
    header({ id, size }) {
      const bytes = Buffer.alloc(8);
      bytes.write(id, "latin1");
      bytes[bigEndian ? "writeUInt32BE" : "writeUInt32LE"](Math.min(size, UNKNOWN_SIZE), 4);
      return bytes;
    },
  };
}

export const RIFF = fourCharacterDialect(false);
/** AIFF and RIFX. */
export const IFF = fourCharacterDialect(true);

const GUID_TAIL = Buffer.from("f3acd3118cd100c04f8edb8a", "hex");
const OTHER_GUIDS: Record<string, Buffer> = {
  riff: Buffer.from("726966662e91cf11a5d628db04c10000", "hex"),
  LIST: Buffer.from("6c6973742f91cf11a5d628db04c10000", "hex"),
};

export function wave64Guid(id: string): Buffer {
  return OTHER_GUIDS[id] ?? Buffer.concat([Buffer.from(id, "latin1"), GUID_TAIL]);
}

/** Its ids are GUIDs, most of which begin with the RIFF id, and its sizes count the header. */
export const WAVE64: Dialect = {
  bigEndian: false,
  headerBytes: 24,
  alignment: 8,
  parseHeader(bytes) {
    const guid = bytes.subarray(0, 16);
    const size = Math.max(0, Number(bytes.readBigUInt64LE(16)) - 24);
    if (guid.equals(OTHER_GUIDS.LIST)) return { id: "LIST", size };
    const id = guid.toString("latin1", 0, 4);
    // An id that RIFF could not hold would hide every later chunk of a WAV copy.
    if (guid.subarray(4).equals(GUID_TAIL) && PRINTABLE_ID.test(id)) return { id, size };
    const plausible =
      bytes.readUInt32LE(20) === 0 && bytes.readUInt32LE(16) >= 24 && guid.readUInt32LE(12) > 0;
    return plausible ? { id: `{${guid.toString("hex")}}`, size, guid: Buffer.from(guid) } : undefined;
  },
  header({ id, size, guid }) {
    const bytes = Buffer.concat([guid ?? wave64Guid(id)], 24);
    bytes.writeBigUInt64LE(BigInt(size + 24), 16);
    return bytes;
  },
};

export function paddingAfter(size: number, { alignment }: Dialect): number {
  return (alignment - (size % alignment)) % alignment;
}
