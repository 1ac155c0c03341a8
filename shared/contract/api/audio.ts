/** Sound and pictures of a recording. These routes answer with bare arrays, in the machine's byte order. */
import * as z from "zod";
import { axisOf, FREQUENCY_SCALES, frequencyOn, heightOn } from "../frequency-axis.ts";
import { frame, id } from "./fields.ts";
import { route } from "./route.ts";

export const takeNames = ["original", "restored", "removed"] as const;
export type TakeName = (typeof takeNames)[number];

/**
 * A tile of peaks holds 32-bit floats. Channel after channel, PEAK_TILE_BINS bins of four values: the original's
 * least and greatest sample, then the restoration's. Level 0 is the samples themselves. Past the end are zeros.
 */
export const PEAK_TILE_BINS = 2048;
export const PEAK_VALUES = 4;
export const framesPerBin = (level: number): number => 4 ** level;

/**
 * A tile of the spectrogram holds bytes, from 0 at SPECTROGRAM_FLOOR_DB to 255 at full scale. Channel after channel,
 * SPECTROGRAM_ROWS rows from the highest frequency down, each of SPECTROGRAM_COLUMNS columns.
 */
export const SPECTROGRAM_COLUMNS = 256;
export const SPECTROGRAM_ROWS = 256;
export const SPECTROGRAM_FLOOR_DB = -120;
export const framesPerColumn = (level: number): number => 2 ** level;

/** On the standard axis. `height` runs from 0 at the bottom of the picture to 1 at its top. */
export const frequencyAt = (height: number, sampleRate: number): number =>
  frequencyOn(axisOf(sampleRate), height);

export const heightOfFrequency = (hertz: number, sampleRate: number): number =>
  heightOn(axisOf(sampleRate), hertz);

export const HIGHEST_HZ = 1_000_000;

/** Left out, the scale is "mixed", the range is all that the rate holds, and the window follows the zoom. See `axisOf`. */
export const spectrogramChoiceSchema = z.object({
  scale: z.enum(FREQUENCY_SCALES).optional(),
  lowHz: z.number().min(0).max(HIGHEST_HZ).optional(),
  highHz: z.number().min(1).max(HIGHEST_HZ).optional(),
  /** A long one parts close tones, and a short one close ticks. Up to 20 ms, it is rounded up to 2ⁿ frames. */
  windowMs: z.number().min(0.5).max(2000).optional(),
});
export type SpectrogramChoice = z.infer<typeof spectrogramChoiceSchema>;

/**
 * With no restoration named, samples and spectrograms are of the current one, and peaks of the master alone.
 * Where there is none, "restored" is the original, and "removed" silence.
 */
const subject = { id, restorationId: id.optional() };
const take = z.enum(takeNames);
const index = frame.max(2 ** 32);

export const audioRoutes = {
  /** 32-bit floats, channel after channel. */
  getSamples: route("GET", "/recordings/:id/samples", {
    ...subject,
    take,
    start: frame,
    frames: frame.max(1 << 20),
  }).bytes(),
  getPeaks: route("GET", "/recordings/:id/peaks", { ...subject, level: frame.max(14), index }).bytes(),
  getSpectrogram: route("GET", "/recordings/:id/spectrogram", {
    ...subject,
    take,
    level: frame.max(28),
    index,
    ...spectrogramChoiceSchema.shape,
  }).bytes(),
  /** Starts measuring the peaks if need be. Until `progress` is 1, distant zooms show only part of the side. */
  getAnalysis: route("GET", "/recordings/:id/analysis", subject).json<{ progress: number }>(),
};
