/** How two signals differ, sample by sample. */

const decibels = (powerRatio: number): number => 10 * Math.log10(powerRatio);

/** Pools any number of pieces of audio. */
export class DifferenceMeter {
  samples = 0;
  differingSamples = 0;
  signalEnergy = 0;
  errorEnergy = 0;
  readonly differingChannels = new Set<number>();

  add(reference: Float64Array[], test: Float64Array[]): this {
    reference.forEach((samples, channel) => {
      const other = test[channel];
      let differing = 0;
      let signal = 0;
      let error = 0;
      for (let n = 0; n < samples.length; n++) {
        const difference = other[n] - samples[n];
        if (difference !== 0) differing++;
        signal += samples[n] * samples[n];
        error += difference * difference;
      }
      if (differing > 0) this.differingChannels.add(channel);
      this.samples += samples.length;
      this.differingSamples += differing;
      this.signalEnergy += signal;
      this.errorEnergy += error;
    });
    return this;
  }

  get differingShare(): number {
    return this.differingSamples / Math.max(1, this.samples);
  }

  /** Infinite for equal signals. */
  get snrDb(): number {
    return this.errorEnergy === 0 ? Infinity : decibels(this.signalEnergy / this.errorEnergy);
  }
}

export function measureDifference(reference: Float64Array[], test: Float64Array[]): DifferenceMeter {
  return new DifferenceMeter().add(reference, test);
}

/** How far a restoration lowered the error's energy. Negative if it did harm, and 0 if it changed nothing. */
export function errorReductionDb(before: DifferenceMeter, after: DifferenceMeter): number {
  return before.errorEnergy === after.errorEnergy ? 0 : decibels(before.errorEnergy / after.errorEnergy);
}
