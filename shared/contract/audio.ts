/** What is known about an audio file, whatever its container. */

export type Container = "wav" | "rf64" | "bw64" | "rifx" | "wave64" | "aiff" | "aifc" | "flac";

export interface SampleFormat {
  kind: "int" | "float";
  /** Bits that each sample occupies. */
  bits: number;
  /** Bits that carry signal; a repair is rounded to these. */
  validBits: number;
}

export interface AudioFormat {
  sampleRate: number;
  channels: number;
  sampleFormat: SampleFormat;
}

export interface Marker {
  /** In frames from the start of the audio. */
  position: number;
  /** 0 for a point. */
  length: number;
  name: string;
}

/** The fields of a Broadcast Wave `bext` chunk (EBU Tech 3285) that say where a recording came from. */
export interface BextFields {
  description: string;
  originator: string;
  originatorReference: string;
  /** yyyy-mm-dd */
  originationDate: string;
  /** hh:mm:ss */
  originationTime: string;
  /** Frames from midnight to the first sample. */
  timeReference: number;
}

export interface Bext extends BextFields {
  version?: number;
  /** In hexadecimal. */
  umid?: string;
  /** Those that are set, in LUFS, LU or dBTP. */
  loudness?: Partial<
    Record<"integrated" | "range" | "maxTruePeak" | "maxMomentary" | "maxShortTerm", number>
  >;
}

export interface AudioMetadata {
  /** Keyed by lower-case Vorbis comment names: title, artist, album, date, comment. */
  tags: Record<string, string>;
  markers: Marker[];
  bext?: Bext;
  /** One line for each process that the audio went through, oldest first. */
  codingHistory?: string[];
  /** The embedded digest of the audio, in hexadecimal. Opening a file does not check it. */
  md5?: string;
  /** Chunks, or FLAC metadata blocks, in file order, with their sizes in bytes. */
  chunks?: { id: string; size: number }[];
}

export interface AudioInfo extends AudioFormat {
  container: Container;
  frames: number;
  metadata: AudioMetadata;
  /** What had to be salvaged, as sentences that do not repeat the file's name. */
  warnings: string[];
}

/** Random access to audio that may be too long to hold in memory. */
export interface AudioSource {
  readonly info: AudioFormat & { frames: number };
  /**
   * Fresh arrays, one a channel, with full scale at 1. Double precision holds every format exactly.
   * Fewer frames come back only at the end of the audio. Calls may overlap.
   */
  read(start: number, frames: number): Promise<Float64Array[]>;
}
