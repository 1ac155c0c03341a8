/** A finish and its copies in words, which the coding history, PREMIS and the report share. */
import type { Loudness } from "../../../shared/contract/finish.ts";
import { counted } from "../../../shared/words.ts";
import { describeMp3 } from "../../audio/mp3/mp3-format.ts";
import type { AudioFile } from "../copies/work.ts";

export const FORMAT_NAMES = { bwf: "Broadcast WAVE", flac: "FLAC", mp3: "MP3" };

const MEASURES: [keyof Loudness, string, string][] = [
  ["integrated", "loudness", "LUFS"],
  ["range", "loudness range", "LU"],
  ["maxTruePeak", "true peak", "dBTP"],
];

/** Those that could be measured, by name. An MP3's are of what its encoder was given. */
export function measuresOf({ processing }: AudioFile): [string, string][] {
  return MEASURES.flatMap(([field, name, unit]): [string, string][] => {
    const value = processing?.loudness[field];
    return value === undefined ? [] : [[name, `${value.toFixed(1)} ${unit}`]];
  });
}

/** What was done after the finish, a clause each. */
export function describeOutput({ copy, info, processing }: AudioFile): string[] {
  return [
    ...(processing?.output ?? []),
    ...(copy.format === "mp3" ? [`encoded by ${describeMp3(info)}`] : []),
  ];
}

/** "FLAC, 44.1 kHz, 16-bit, 1 channel" */
export function describeFormat({ copy: { format }, info }: AudioFile): string {
  const { kind, validBits } = info.sampleFormat;
  const bits = format !== "mp3" && `${validBits}-bit${kind === "float" ? " float" : ""}`;
  return [FORMAT_NAMES[format], `${info.sampleRate / 1000} kHz`, bits, counted(info.channels, "channel")]
    .filter(Boolean)
    .join(", ");
}
