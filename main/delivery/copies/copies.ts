/** Settles, for one recording, what each copy that was asked for is, and what tells it from the others. */
import type { AudioFormat } from "../../../shared/contract/audio.ts";
import type { CopyChoice, CopyFormat, CopyKind } from "../../../shared/contract/copies.ts";
import type { Finish } from "../../../shared/contract/finish.ts";
import { RunoutError } from "../../../shared/errors.ts";
import { mp3RateFor } from "../../audio/mp3/mp3-format.ts";

export interface Copy {
  kind: CopyKind;
  format: CopyFormat;
  rate: number;
  /** Undefined for the master's format, and in MP3. */
  bits: CopyChoice["bits"];
  /** The recording has a finish, and this copy is given it. */
  hasFinish: boolean;
  /** It holds the restoration's very samples. */
  isExact: boolean;
  /** What follows a track's name in that of its audio, before the extension. Empty for an only copy. */
  mark: string;
}

export interface Master extends AudioFormat {
  fileName: string;
  hasFinish: boolean;
}

const EXTENSIONS: Record<CopyFormat, string> = { bwf: ".wav", flac: ".flac", mp3: ".mp3" };
const FLAC_BITS_FOR_FLOATS = 24;

function bitsOf({ format, bits }: CopyChoice, { sampleFormat }: Master, mayRound: boolean): Copy["bits"] {
  const { kind, validBits } = sampleFormat;
  if (format === "mp3" || (kind === "int" && bits === validBits && bits === sampleFormat.bits))
    return undefined;
  return bits ?? (kind === "float" && format === "flac" && mayRound ? FLAC_BITS_FOR_FLOATS : undefined);
}

function settled(choice: CopyChoice, master: Master): Omit<Copy, "mark"> {
  const { format, copy: kind = master.hasFinish ? "finished" : "restored" } = choice;
  const hasFinish = kind === "finished" && master.hasFinish;
  const ownRate = Math.round(master.sampleRate);
  const rate = choice.rate ?? (format === "mp3" ? mp3RateFor(ownRate) : ownRate);
  const bits = bitsOf(choice, master, kind === "finished" || rate !== ownRate);
  const isExact = !hasFinish && format !== "mp3" && rate === ownRate && bits === undefined;
  if (isExact && format === "flac" && master.sampleFormat.kind === "float") {
    const cause = "its samples are floating point, which FLAC cannot hold exactly";
    throw new RunoutError(
      "unsupported",
      `${master.fileName}: ${cause}. Export it as BWF, or choose its bits.`,
    );
  }
  return { kind, format, rate, bits, hasFinish, isExact };
}

/** Choices that come to the same for this recording give one copy. */
export function copiesFor(choices: CopyChoice[], master: Master): Copy[] {
  const copies = [
    ...new Map(
      choices.map((choice) => settled(choice, master)).map((copy) => [JSON.stringify(copy), copy]),
    ).values(),
  ];
  const { kind: masterKind, validBits } = master.sampleFormat;
  const ownBits = masterKind === "float" ? "float" : `${validBits}bit`;
  return copies.map((copy) => {
    const peers = copies.filter(({ kind, format }) => kind === copy.kind && format === copy.format);
    const words = [
      choices.length > 1 && copy.kind,
      peers.some(({ rate }) => rate !== copy.rate) && `${copy.rate / 1000}kHz`,
      peers.some(({ bits }) => bits !== copy.bits) &&
        (copy.bits ? `${copy.bits}bit` : peers.some(({ bits }) => `${bits}bit` === ownBits) ? "" : ownBits),
    ];
    return { ...copy, mark: words.map((word) => (word ? ` ${word}` : "")).join("") };
  });
}

/** `finish` is active. */
export function channelsOf(copy: Copy, master: { channels: number }, finish: Finish): number {
  return copy.hasFinish && finish.settings.channels ? 1 : master.channels;
}

export const audioName = (stem: string, { mark, format }: Copy): string => stem + mark + EXTENSIONS[format];

/** What the names of a copy's lists and cue sheet begin with. They keep its extension if nothing else is its own. */
export function companionStem(stem: string, copy: Copy, all: Copy[]): string {
  return all.some((other) => other !== copy && other.mark === copy.mark)
    ? audioName(stem, copy)
    : stem + copy.mark;
}

/** Copies that differ only in bits and format are made from one rendering. Exact ones need none. */
export function byRendering(copies: Copy[]): Copy[][] {
  const groups = new Map<string, Copy[]>();
  for (const copy of copies.filter(({ isExact }) => !isExact)) {
    const key = `${copy.hasFinish} ${copy.rate}`;
    groups.set(key, [...(groups.get(key) ?? []), copy]);
  }
  return [...groups.values()];
}

/** "Finished FLAC" */
export function titleOf({ kind, format }: Copy): string {
  return `${kind === "finished" ? "Finished" : "Restored"} ${format.toUpperCase()}`;
}
