/** Every measure of one recording against its reference, read a piece at a time. */
import type { AudioSource } from "../contract/audio.ts";
import { resample, resamplingReach } from "../engine/dsp/resample.ts";
import { finiteSamples } from "../engine/basics/samples.ts";
import { RunoutError } from "../errors.ts";
import { type DetectionMeasures, DetectionMeter, differingSpans } from "./detection.ts";
import { DifferenceMeter, errorReductionDb } from "./difference.ts";
import { PEAQ_SAMPLE_RATE } from "./peaq/bands.ts";
import { PeaqMeter, type PeaqResult } from "./peaq/peaq.ts";

export interface Comparison {
  /** How much was compared: the length of the shortest recording. */
  seconds: number;
  /** Null where the standard defines no grade; a warning then says why. */
  peaq: PeaqResult | null;
  snrDb: number;
  differingShare: number;
  /** Given the damaged input. Its differences from the reference are the clicks, and from the test the alarms. */
  restoration: ({ errorReductionDb: number; changedShare: number } & DetectionMeasures) | null;
  warnings: string[];
}

export interface CompareOptions {
  /** What the test recording was restored from. */
  input?: AudioSource;
  onProgress?: (share: number) => void;
}

/** Of one piece, over all its channels. */
const PIECE_SAMPLES = 1 << 19;

/** `frames` frames from `start`, both counted at `rate`. */
async function readAtRate(
  source: AudioSource,
  rate: number,
  start: number,
  frames: number,
): Promise<Float64Array[]> {
  const { sampleRate } = source.info;
  if (sampleRate === rate) return (await source.read(start, frames)).map(finiteSamples);
  const reach = resamplingReach(sampleRate, rate);
  const position = (start * sampleRate) / rate;
  const first = Math.max(0, Math.floor(position) - reach);
  const end = Math.ceil(((start + frames) * sampleRate) / rate) + reach;
  return (await source.read(first, end - first)).map((samples) =>
    resample(finiteSamples(samples), sampleRate, rate, { start: position - first, length: frames }),
  );
}

const secondsOf = ({ info }: AudioSource): number => info.frames / info.sampleRate;

/** The recordings must be aligned and have the same channels. Other rates are brought to the reference's. */
export async function compareAudio(
  reference: AudioSource,
  test: AudioSource,
  { input, onProgress }: CompareOptions = {},
): Promise<Comparison> {
  const { sampleRate, channels } = reference.info;
  const sources = input ? [reference, test, input] : [reference, test];
  const seconds = Math.min(...sources.map(secondsOf));
  const warnings: string[] = [];
  if (sources.some((source) => Math.round((secondsOf(source) - seconds) * sampleRate) > 1)) {
    warnings.push(`the lengths differ, so only the first ${seconds.toFixed(3)} s were compared.`);
  }
  if (sources.some(({ info }) => info.sampleRate !== sampleRate)) {
    warnings.push("the sample rates differ, so the measures of single samples include the resampling.");
  }

  const meter = new PeaqMeter(channels);
  const [after, before, change] = [new DifferenceMeter(), new DifferenceMeter(), new DifferenceMeter()];
  const detection = new DetectionMeter();
  const pieceSeconds =
    PIECE_SAMPLES / channels / Math.max(PEAQ_SAMPLE_RATE, ...sources.map(({ info }) => info.sampleRate));
  for (let piece = 0; piece * pieceSeconds < seconds; piece++) {
    const endSeconds = Math.min(seconds, (piece + 1) * pieceSeconds);
    const read = (wanted: AudioSource[], rate: number): Promise<Float64Array[][]> => {
      const start = Math.round(piece * pieceSeconds * rate);
      const frames = Math.round(endSeconds * rate) - start;
      return Promise.all(wanted.map((source) => readAtRate(source, rate, start, frames)));
    };
    const [clean, restored, damaged] = await read(sources, sampleRate);
    after.add(clean, restored);
    if (input) {
      before.add(clean, damaged);
      change.add(damaged, restored);
      const [truth, alarms] = [differingSpans(clean, damaged), differingSpans(damaged, restored)];
      detection.add({ reference: clean, input: damaged, truth, alarms });
    }
    const heard =
      sampleRate === PEAQ_SAMPLE_RATE ? [clean, restored] : await read([reference, test], PEAQ_SAMPLE_RATE);
    meter.add(heard[0], heard[1]);
    onProgress?.(endSeconds / seconds);
  }

  if (after.differingChannels.size > 0 && after.differingChannels.size < channels) {
    warnings.push(
      "a channel equals its reference exactly. PEAQ averages the channels, so its grade is too kind.",
    );
  }
  const restoration = {
    errorReductionDb: errorReductionDb(before, after),
    changedShare: change.differingShare,
    ...detection.measures(),
  };
  return {
    seconds,
    peaq: gradeOrWarn(meter, warnings),
    snrDb: after.snrDb,
    differingShare: after.differingShare,
    restoration: input ? restoration : null,
    warnings,
  };
}

function gradeOrWarn(meter: PeaqMeter, warnings: string[]): PeaqResult | null {
  try {
    return meter.finish();
  } catch (error) {
    if (!(error instanceof RunoutError)) throw error;
    warnings.push(error.message);
    return null;
  }
}
