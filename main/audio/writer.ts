import type { AudioFormat, BextFields, Marker } from "../../shared/contract/audio.ts";
import type { Loudness } from "../../shared/contract/finish.ts";
import type { AtomicFile } from "../files/atomic-file.ts";
import type { AudioReader } from "./reader.ts";

export type OutputContainer = "wav" | "aiff" | "flac" | "mp3";

export interface CreateAudioOptions {
  format: AudioFormat;
  /** Exactly this many must be written. */
  frames: number;
  /** By default, the one that the extension names. */
  container?: OutputContainer;
  overwrite?: boolean;
  /** Its metadata is carried over. Keep it open until `finish` is done. */
  source?: AudioReader;
  /** The source's frame at which an excerpt begins: its markers and time reference move to match. */
  sourceStart?: number;
  /**
   * The samples differ from the source's outside its repairs, so what describes those is dropped.
   * `loudness` implies it, as does another rate or number of channels.
   */
  processed?: boolean;
  /** Of the samples that are written. Forces a `bext` chunk. */
  loudness?: Loudness;
  /** Laid over the source's. An empty value removes a tag. */
  tags?: Record<string, string>;
  /** In place of the source's. */
  markers?: Marker[];
  /** Laid over the source's. Forces a `bext` chunk. */
  bext?: Partial<BextFields>;
  /** The `T=` texts of new CodingHistory lines, of any length. They precede the one given to `finish`. */
  history?: string[];
  /** Forces an `MD5 ` chunk in WAV. FLAC always has a digest. */
  md5?: boolean;
}

/** After any failure, nothing is left on disk. */
export interface AudioWriter {
  /** What cannot be carried, as sentences that do not repeat the file's name. */
  readonly warnings: string[];
  /** Appends frames, with full scale at 1. Integers are rounded and clamped. */
  write(channels: Float64Array[]): Promise<void>;
  /** `history` is the `T=` text of a new CodingHistory line. */
  finish(ending?: { history?: string }): Promise<void>;
  /** Does nothing after `finish`. */
  abort(): Promise<void>;
}

/** What each container's writer provides. Calls come one at a time, with checked arguments. */
export interface Encoder {
  write(file: AtomicFile, channels: Float64Array[]): Promise<void>;
  finish(file: AtomicFile, history: string | undefined): Promise<void>;
}
