/** FLAC's STREAMINFO block (RFC 9639, section 8.2). */

export interface StreamInfo {
  /** The most samples that a frame holds of each channel. */
  blockSize: number;
  sampleRate: number;
  channels: number;
  bits: number;
  /** Of each channel; 0 if the encoder did not know. */
  samples: number;
  /** All zeros if the encoder did not compute it. */
  md5: Buffer;
}

export const STREAM_INFO_BYTES = 34;
export const LEAST_BITS = 4;

export function parseStreamInfo(body: Buffer): StreamInfo {
  const packed = body.readUInt32BE(10);
  return {
    blockSize: body.readUInt16BE(2),
    sampleRate: packed >>> 12,
    channels: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    samples: (packed & 15) * 2 ** 32 + body.readUInt32BE(14),
    md5: body.subarray(18, STREAM_INFO_BYTES),
  };
}

export function streamInfoBlock(info: StreamInfo, leastFrameBytes: number, mostFrameBytes: number): Buffer {
  const { blockSize, sampleRate, channels, bits, md5 } = info;
  const samples = info.samples < 2 ** 36 ? info.samples : 0;
  const body = Buffer.alloc(STREAM_INFO_BYTES);
  body.writeUInt16BE(blockSize, 0);
  body.writeUInt16BE(blockSize, 2);
  body.writeUIntBE(leastFrameBytes, 4, 3);
  body.writeUIntBE(mostFrameBytes, 7, 3);
  body.writeUInt32BE(
    sampleRate * 2 ** 12 + (channels - 1) * 2 ** 9 + (bits - 1) * 2 ** 4 + Math.floor(samples / 2 ** 32),
    10,
  );
  body.writeUInt32BE(samples % 2 ** 32, 14);
  md5.copy(body, 18);
  return body;
}

/** Room for a frame that gains nothing from prediction. */
export function verbatimBytes({ channels, bits }: StreamInfo, size: number): number {
  return 32 + channels * (8 + Math.ceil((size * (bits + 1)) / 8));
}
