/** PEAQ, the basic version of ITU-R BS.1387: how audible the difference between two signals is. */
import { type FftPlan, planFft } from "../../engine/dsp/fft.ts";
import { withKernels } from "../../engine/kernels/kernels.ts";
import { RunoutError } from "../../errors.ts";
import { Adaptation } from "./adaptation.ts";
import { audibility } from "./audibility.ts";
import { Averages } from "./averages.ts";
import { FRAME, HOP } from "./bands.ts";
import { bandwidths, modulationDifference, noiseLoudness, noiseToMask } from "./differences.ts";
import { Ear } from "./ear.ts";
import { type HarmonicStructure, planHarmonicStructure } from "./harmonic-structure.ts";
import { gradeOf, type PeaqVariables } from "./network.ts";

export interface PeaqResult {
  /** The objective difference grade: 0 is imperceptible, -4 very annoying. Equal signals get about 0.2. */
  grade: number;
  variables: PeaqVariables;
}

/** Which frames count (5.2.4). The standard's levels are in 16-bit steps. */
const SETTLING_FRAMES = 24;
const AUDIBLE_SONES = 0.1;
const FRAMES_AFTER_AUDIBLE = 3;
const DATA_RUN = 5;
const DATA_LEVEL = 200 / 32768;
const HARMONIC_ENERGY = 8000 / 32768 ** 2;

function holdsData(frame: Float64Array): boolean {
  for (let n = 0, sum = 0; n < FRAME; n++) {
    sum += Math.abs(frame[n]) - (n < DATA_RUN ? 0 : Math.abs(frame[n - DATA_RUN]));
    if (sum >= DATA_LEVEL) return true;
  }
  return false;
}

function hasEnergy(frame: Float64Array): boolean {
  let energy = 0;
  for (let n = HOP; n < FRAME && energy < HARMONIC_ENERGY; n++) energy += frame[n] * frame[n];
  return energy >= HARMONIC_ENERGY;
}

class ChannelPair {
  readonly referenceFrame = new Float64Array(FRAME);
  readonly testFrame = new Float64Array(FRAME);
  readonly reference = new Ear();
  readonly test = new Ear();
  readonly adaptation = new Adaptation();
}

/** Grades 48 kHz audio of any length, a piece at a time, in constant memory. */
export class PeaqMeter {
  readonly #channels: ChannelPair[];
  readonly #averages = new Averages();
  #filled = 0;
  #frame = 0;
  #firstAudibleFrame = Infinity;
  /** As of the last frame with data: silence before the first and after the last does not count. */
  #variables: PeaqVariables | undefined;

  constructor(channels: number) {
    this.#channels = Array.from({ length: channels }, () => new ChannelPair());
  }

  /** Takes the next samples of both signals, equally many of each. */
  add(reference: Float64Array[], test: Float64Array[]): void {
    withKernels((kernels) => {
      const fft = planFft(kernels, FRAME);
      const harmonicStructure = planHarmonicStructure(kernels);
      for (let start = 0; start < reference[0].length;) {
        const end = Math.min(start + FRAME - this.#filled, reference[0].length);
        this.#channels.forEach(({ referenceFrame, testFrame }, channel) => {
          referenceFrame.set(reference[channel].subarray(start, end), this.#filled);
          testFrame.set(test[channel].subarray(start, end), this.#filled);
        });
        this.#filled += end - start;
        start = end;
        if (this.#filled < FRAME) break;
        this.#measureFrame(fft, harmonicStructure);
        this.#advance();
      }
    });
  }

  /** Throws an "unsupported" error for audio on which the standard defines no grade. */
  finish(): PeaqResult {
    const padding = this.#channels.map(() => new Float64Array(FRAME - this.#filled));
    this.add(padding, padding);
    const variables = this.#variables;
    if (!variables) throw undefinedGrade("the reference is silent");
    if (Number.isNaN(variables.WinModDiff1B + variables.RmsNoiseLoudB + variables.EHSB)) {
      throw undefinedGrade("it needs 0.6 s of audio that is audible in both signals");
    }
    if (Number.isNaN(variables.BandwidthRefB)) {
      throw undefinedGrade("above 8 kHz the reference never rises over the test signal's noise floor");
    }
    return { grade: gradeOf(variables), variables };
  }

  #measureFrame(fft: FftPlan, harmonicStructure: HarmonicStructure): void {
    const channels = this.#channels;
    for (const { reference, test, referenceFrame, testFrame, adaptation } of channels) {
      reference.hear(referenceFrame, fft);
      test.hear(testFrame, fft);
      adaptation.adapt(reference.excitation, test.excitation);
      if (
        this.#firstAudibleFrame > this.#frame &&
        Math.min(reference.loudness(), test.loudness()) > AUDIBLE_SONES
      ) {
        this.#firstAudibleFrame = this.#frame;
      }
    }
    const hasData = channels.some((pair) => holdsData(pair.referenceFrame));
    if (!hasData && !this.#variables) return;

    const settled = this.#frame >= SETTLING_FRAMES;
    const audible = settled && this.#frame >= this.#firstAudibleFrame + FRAMES_AFTER_AUDIBLE;
    const energetic = channels.some((pair) => hasEnergy(pair.referenceFrame) || hasEnergy(pair.testFrame));
    const measures = channels.map(({ reference, test, adaptation }) => ({
      bandwidths: bandwidths(reference, test),
      noiseToMask: noiseToMask(reference, test),
      modulation: settled ? modulationDifference(reference, test) : undefined,
      noiseLoudness: audible ? noiseLoudness(reference, test, adaptation) : undefined,
      harmonicStructure: energetic ? harmonicStructure(reference, test) : undefined,
    }));
    this.#averages.add(measures, audibility(channels));
    if (hasData) this.#variables = this.#averages.variables();
  }

  #advance(): void {
    for (const { referenceFrame, testFrame } of this.#channels) {
      referenceFrame.copyWithin(0, HOP);
      testFrame.copyWithin(0, HOP);
    }
    this.#filled -= HOP;
    this.#frame++;
  }
}

function undefinedGrade(reason: string): RunoutError {
  return new RunoutError("unsupported", `PEAQ has no grade for this audio: ${reason}.`);
}

/** Grades 48 kHz channels that are in memory. `compareAudio` takes any rate and length. */
export function peaq(reference: Float64Array[], test: Float64Array[]): PeaqResult {
  const meter = new PeaqMeter(reference.length);
  meter.add(reference, test);
  return meter.finish();
}
