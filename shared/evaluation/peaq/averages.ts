/** Averages the frames' measures into the model output variables (BS.1387, 5.2 and 5.3). */
import type { Audibility } from "./audibility.ts";
import { fromDecibels } from "./bands.ts";
import type { PeaqVariables } from "./network.ts";

/** One channel's measures of one frame. Those that do not count in this frame are undefined. */
export interface FrameMeasures {
  bandwidths: { reference: number; test: number } | undefined;
  noiseToMask: { mean: number; largest: number };
  modulation: { first: number; second: number; weight: number } | undefined;
  noiseLoudness: number | undefined;
  harmonicStructure: number | undefined;
}

const DISTORTED_RATIO = fromDecibels(1.5);
const MODULATION_WINDOW = 4;

/** NaN while it is empty. */
class Mean {
  #sum = 0;
  #weight = 0;

  add(value: number, weight = 1): void {
    this.#sum += weight * value;
    this.#weight += weight;
  }

  get value(): number {
    return this.#sum / this.#weight;
  }
}

class ChannelAverages {
  readonly referenceBandwidth = new Mean();
  readonly testBandwidth = new Mean();
  readonly noiseToMask = new Mean();
  readonly distorted = new Mean();
  readonly windowedModulation = new Mean();
  readonly firstModulation = new Mean();
  readonly secondModulation = new Mean();
  readonly squaredLoudness = new Mean();
  readonly harmonicStructure = new Mean();
  readonly #recentRoots: number[] = [];

  add({ bandwidths, noiseToMask, modulation, noiseLoudness, harmonicStructure }: FrameMeasures): void {
    this.noiseToMask.add(noiseToMask.mean);
    this.distorted.add(Number(noiseToMask.largest > DISTORTED_RATIO));
    if (bandwidths) {
      this.referenceBandwidth.add(bandwidths.reference);
      this.testBandwidth.add(bandwidths.test);
    }
    if (modulation) {
      this.firstModulation.add(modulation.first, modulation.weight);
      this.secondModulation.add(modulation.second, modulation.weight);
      if (this.#recentRoots.push(Math.sqrt(modulation.first)) === MODULATION_WINDOW) {
        this.windowedModulation.add((this.#recentRoots.reduce((a, b) => a + b) / MODULATION_WINDOW) ** 4);
        this.#recentRoots.shift();
      }
    }
    if (noiseLoudness !== undefined) this.squaredLoudness.add(noiseLoudness ** 2);
    if (harmonicStructure !== undefined) this.harmonicStructure.add(harmonicStructure);
  }
}

export class Averages {
  readonly #channels: ChannelAverages[] = [];
  readonly #audibleSteps = new Mean();
  #smoothedProbability = 0;
  #highestProbability = 0;

  add(channels: FrameMeasures[], { probability, steps }: Audibility): void {
    channels.forEach((measures, channel) =>
      (this.#channels[channel] ??= new ChannelAverages()).add(measures),
    );
    if (probability > 0.5) this.#audibleSteps.add(steps);
    this.#smoothedProbability += 0.1 * (probability - this.#smoothedProbability);
    this.#highestProbability = Math.max(this.#highestProbability, this.#smoothedProbability);
  }

  /** A variable is NaN if no frame of any channel counted towards it. */
  variables(): PeaqVariables {
    const overChannels = (variable: (channel: ChannelAverages) => number): number => {
      const mean = new Mean();
      for (const value of this.#channels.map(variable)) if (!Number.isNaN(value)) mean.add(value);
      return mean.value;
    };
    const steps = this.#audibleSteps.value;
    return {
      BandwidthRefB: overChannels((channel) => channel.referenceBandwidth.value),
      BandwidthTestB: overChannels((channel) => channel.testBandwidth.value),
      TotalNMRB: overChannels((channel) => 10 * Math.log10(channel.noiseToMask.value)),
      WinModDiff1B: overChannels((channel) => Math.sqrt(channel.windowedModulation.value)),
      ADBB: Number.isNaN(steps) ? 0 : steps > 0 ? Math.log10(steps) : -0.5,
      EHSB: overChannels((channel) => 1000 * channel.harmonicStructure.value),
      AvgModDiff1B: overChannels((channel) => channel.firstModulation.value),
      AvgModDiff2B: overChannels((channel) => channel.secondModulation.value),
      RmsNoiseLoudB: overChannels((channel) => Math.sqrt(channel.squaredLoudness.value)),
      MFPDB: this.#highestProbability,
      RelDistFramesB: overChannels((channel) => channel.distorted.value),
    };
  }
}
