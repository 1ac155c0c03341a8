import type { AudioFormat, AudioInfo, AudioMetadata, AudioSource } from "../../shared/contract/audio.ts";
import type { Chunk } from "./chunks/dialect.ts";
import type { InputFile } from "./input-file.ts";
import type { PcmLayout } from "./pcm.ts";

export interface AudioReader extends AudioSource {
  readonly path: string;
  readonly info: AudioInfo;
  /** For the writers, which copy from it. */
  readonly stored: StoredAudio;
  close(): Promise<void>;
}

/** Where things lie in the file. */
export interface StoredAudio {
  file: InputFile;
  /** Chunks, or FLAC metadata blocks. */
  chunks: Chunk[];
  /** Absent for FLAC. */
  pcm?: PcmLayout;
  /** Which loudspeakers the channels are for, as in WAVEFORMATEXTENSIBLE. */
  channelMask?: number;
  /** What the file holds beside its chunks and no writer carries, such as "128 stray bytes". */
  strays: string[];
  /** Begins the MD5 of the audio, as its container defines it. The function that comes back completes it. */
  startDigest?(): () => Promise<Buffer>;
  foreign?: ForeignChunks;
}

/** The chunks of a WAV or AIFF file, kept in the FLAC file that was made from it. */
export interface ForeignChunks {
  /** The FLAC blocks that hold them. */
  blocks: Chunk[];
  chunks: Chunk[];
  /** What they alone say. */
  metadata: AudioMetadata;
  /** Present if they are enough to make a WAV file again. */
  wavFormat?: AudioFormat;
}

/** What each container's parser returns. */
export interface ParsedAudio {
  info: AudioInfo;
  stored: StoredAudio;
  /** Fills `channels`, which end within the audio, with the frames from `start` on. */
  decode(start: number, channels: Float64Array[]): Promise<void>;
}
