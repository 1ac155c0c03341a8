/** The copies that an export writes of each recording, and the profiles that name a choice of them. */
import * as z from "zod";

export const COPY_KINDS = ["restored", "finished"] as const;
export type CopyKind = (typeof COPY_KINDS)[number];

export const COPY_FORMATS = ["bwf", "flac", "mp3"] as const;
export type CopyFormat = (typeof COPY_FORMATS)[number];

export const COPY_RATES = { min: 8000, max: 384_000 };
export const COPY_BITS = [8, 16, 24, 32] as const;
export const MP3_RATES = [8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000] as const;
export const MOST_COPIES = 8;
/** Of spots, in one report. */
export const MOST_EXCERPTS = 50;

const rateRange = `a rate is a whole number from ${COPY_RATES.min} to ${COPY_RATES.max} Hz`;

export const copySchema = z
  .strictObject({
    /** Left out, it is finished if the recording has a finish. */
    copy: z.enum(COPY_KINDS, `a copy is ${COPY_KINDS.join(" or ")}`).optional(),
    format: z.enum(COPY_FORMATS, `the formats are ${COPY_FORMATS.join(", ")}`),
    /** Left out, the master's, or the nearest that MP3 has. */
    rate: z.int(rateRange).min(COPY_RATES.min, rateRange).max(COPY_RATES.max, rateRange).optional(),
    /** Left out, the master's. MP3 has none. */
    bits: z.literal(COPY_BITS, `the bits are one of ${COPY_BITS.join(", ")}`).optional(),
  })
  .refine(({ format, rate }) => format !== "mp3" || !rate || MP3_RATES.some((each) => each === rate), {
    path: ["rate"],
    error: `MP3's rates are ${MP3_RATES.join(", ")} Hz`,
  });
export type CopyChoice = z.infer<typeof copySchema>;

export const copiesSchema = z
  .array(copySchema)
  .min(1)
  .max(MOST_COPIES, `an export has at most ${MOST_COPIES} copies`);

export interface ExportProfile {
  /** Text for a shipped one, which cannot be changed. */
  id: number | string;
  name: string;
  copies: CopyChoice[];
}

export const SHIPPED_PROFILES: ExportProfile[] = [
  { id: "bwf", name: "Broadcast WAVE", copies: [{ format: "bwf" }] },
  { id: "flac", name: "FLAC", copies: [{ format: "flac" }] },
  { id: "mp3", name: "MP3", copies: [{ format: "mp3" }] },
  {
    id: "bwf-and-mp3",
    name: "BWF and MP3",
    copies: [
      { copy: "restored", format: "bwf" },
      { copy: "finished", format: "mp3" },
    ],
  },
  {
    id: "full-set",
    name: "Full set",
    copies: [
      { copy: "restored", format: "bwf" },
      { copy: "finished", format: "flac", rate: 44_100, bits: 16 },
      { copy: "finished", format: "mp3" },
    ],
  },
];

/** "finished FLAC at 44.1 kHz, 16-bit" */
export function describeCopy({ copy, format, rate, bits }: CopyChoice): string {
  const values = [rate && `${rate / 1000} kHz`, format !== "mp3" && bits && `${bits}-bit`].filter(Boolean);
  return [copy, format.toUpperCase(), values.length > 0 && `at ${values.join(", ")}`]
    .filter(Boolean)
    .join(" ");
}
