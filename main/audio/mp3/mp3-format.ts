/** What MPEG audio layer III can hold (ISO/IEC 11172-3 and 13818-3), and what Runout chooses within that. */
import type { AudioFormat } from "../../../shared/contract/audio.ts";
import { MP3_RATES } from "../../../shared/contract/copies.ts";
import { RunoutError } from "../../../shared/errors.ts";

export const MP3_ENCODER = "LAME 3.100";
/** A table of contents counts its entries in one byte. */
export const MOST_CHAPTERS = 255;

type Shape = Pick<AudioFormat, "sampleRate" | "channels">;

/** The rate itself if MP3 has it; else the next above it; else the highest of its family. */
export function mp3RateFor(rate: number): number {
  return MP3_RATES.find((each) => each >= Math.round(rate)) ?? (rate % 11_025 === 0 ? 44_100 : 48_000);
}

/** In kbit/s, constant, so that every player seeks exactly. Surface noise is costly to code, so these are high. */
export function mp3BitRate({ sampleRate, channels }: Shape): 32 | 64 | 80 | 160 | 256 {
  const [mono, stereo] =
    sampleRate >= 32_000
      ? ([160, 256] as const)
      : sampleRate >= 16_000
        ? ([80, 160] as const)
        : ([32, 64] as const);
  return channels === 1 ? mono : stereo;
}

export function describeMp3(shape: Shape): string {
  return `${MP3_ENCODER} at a constant ${mp3BitRate(shape)} kbit/s`;
}

/** The line of a coding history that names the encoding (EBU R 98). */
export function mp3HistoryLine(shape: Shape): string {
  const algorithm = shape.sampleRate >= 32_000 ? "MPEG1L3" : "MPEG2L3";
  const mode = shape.channels === 1 ? "mono" : "joint-stereo";
  return `A=${algorithm},F=${shape.sampleRate},B=${mp3BitRate(shape)},M=${mode},T=${describeMp3(shape)}`;
}

export function checkMp3Fits(path: string, { sampleRate, channels }: Shape): void {
  if (channels > 2) {
    throw new RunoutError(
      "unsupported",
      `${path}: MP3 holds one or two channels, and this audio has ${channels}. Write WAV or FLAC.`,
    );
  }
  if (mp3RateFor(sampleRate) !== sampleRate) {
    const cause = `MP3 has no rate of ${sampleRate} Hz, only ${MP3_RATES.join(", ")}`;
    throw new RunoutError("unsupported", `${path}: ${cause}. Choose ${mp3RateFor(sampleRate)}.`);
  }
}
