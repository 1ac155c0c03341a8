/** The frames of a layer III stream. */

export const HEADER_BYTES = 4;

export interface Mp3Frame {
  sampleRate: number;
  channels: number;
  kilobits: number;
  /** Of each channel. */
  samples: number;
  /** With the header. */
  bytes: number;
  sideInfoBytes: number;
}

const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0];
const MPEG1_RATES = [44_100, 48_000, 32_000, 0];
/** By the version's code: MPEG 2.5, reserved, MPEG 2, MPEG 1. */
const RATE_FACTORS = [1 / 4, 0, 1 / 2, 1];

/** Undefined if these are not the first bytes of a frame. */
export function parseHeader(header: Uint8Array): Mp3Frame | undefined {
  if (header.length < HEADER_BYTES || header[0] !== 0xff || (header[1] & 0xe6) !== 0xe2) return undefined;
  const factor = RATE_FACTORS[(header[1] >> 3) & 3];
  const mpeg1 = factor === 1;
  const sampleRate = MPEG1_RATES[(header[2] >> 2) & 3] * factor;
  const kilobits = (mpeg1 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[header[2] >> 4];
  if (!sampleRate || !kilobits) return undefined;
  const channels = header[3] >> 6 === 3 ? 1 : 2;
  const samples = mpeg1 ? 1152 : 576;
  const bytes = Math.floor((samples * 125 * kilobits) / sampleRate) + ((header[2] >> 1) & 1);
  const sideInfoBytes = (mpeg1 ? [17, 32] : [9, 17])[channels - 1];
  return { sampleRate, channels, kilobits, samples, bytes, sideInfoBytes };
}

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  return crc;
});

/** CRC-16/ARC, which the LAME tag holds of the audio and of itself. */
export function crc16(bytes: Uint8Array, crc = 0): number {
  for (let i = 0; i < bytes.length; i++) crc = (crc >> 8) ^ CRC_TABLE[(crc ^ bytes[i]) & 0xff];
  return crc;
}

/** Follows a stream from frame to frame, however it is cut. */
export class FrameCounter {
  frames = 0;
  bytes = 0;
  crc = 0;
  firstHeader: Buffer | undefined;
  #untilHeader = 0;
  #header: number[] = [];
  #lost = false;

  /** Whether the stream so far is whole frames, and nothing else. */
  get whole(): boolean {
    return !this.#lost && this.#untilHeader === 0 && this.#header.length === 0;
  }

  add(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    this.crc = crc16(bytes, this.crc);
    let at = this.#untilHeader;
    while (at < bytes.length && !this.#lost) {
      if (this.#header.push(bytes[at++]) < HEADER_BYTES) continue;
      const header = Buffer.from(this.#header.splice(0));
      const frame = parseHeader(header);
      this.firstHeader ??= header;
      this.#lost = !frame;
      this.frames++;
      at += (frame?.bytes ?? 0) - HEADER_BYTES;
    }
    this.#untilHeader = at - bytes.length;
  }
}
