/** Takes out slow differences of level and of timbre, to which a listener adapts (BS.1387, 3.1). */
import { BANDS, decayPerFrame } from "./bands.ts";

const DECAY = decayPerFrame(0.05);
const BANDS_BELOW = 3;
const BANDS_ABOVE = 4;

class AdaptedSignal {
  readonly pattern = new Float64Array(BANDS);
  readonly level = new Float64Array(BANDS);
  /** What this frame alone would scale each band by. */
  readonly ratio = new Float64Array(BANDS);
  readonly #correction = new Float64Array(BANDS);

  followLevel(excitation: Float64Array): void {
    for (let band = 0; band < BANDS; band++) {
      this.level[band] += (1 - DECAY[band]) * (excitation[band] - this.level[band]);
    }
  }

  correctPattern(): void {
    for (let band = 0; band < BANDS; band++) {
      const first = Math.max(0, band - BANDS_BELOW);
      const last = Math.min(BANDS - 1, band + BANDS_ABOVE);
      let sum = 0;
      for (let near = first; near <= last; near++) sum += this.ratio[near];
      this.#correction[band] += (1 - DECAY[band]) * (sum / (last - first + 1) - this.#correction[band]);
      this.pattern[band] *= this.#correction[band];
    }
  }
}

export class Adaptation {
  readonly reference = new AdaptedSignal();
  readonly test = new AdaptedSignal();
  readonly #crossProduct = new Float64Array(BANDS);
  readonly #referenceSquare = new Float64Array(BANDS);

  adapt(referenceExcitation: Float64Array, testExcitation: Float64Array): void {
    const { reference, test } = this;
    reference.followLevel(referenceExcitation);
    test.followLevel(testExcitation);
    const levelRatio = this.#levelRatio();
    for (let band = 0; band < BANDS; band++) {
      // The louder signal is always the one turned down.
      const r = (reference.pattern[band] = referenceExcitation[band] / Math.max(levelRatio, 1));
      const t = (test.pattern[band] = testExcitation[band] * Math.min(levelRatio, 1));
      this.#crossProduct[band] = DECAY[band] * this.#crossProduct[band] + t * r;
      this.#referenceSquare[band] = DECAY[band] * this.#referenceSquare[band] + r * r;
      const ratio = this.#crossProduct[band] / this.#referenceSquare[band];
      reference.ratio[band] = Math.min(ratio, 1);
      test.ratio[band] = Math.min(1 / ratio, 1);
    }
    reference.correctPattern();
    test.correctPattern();
  }

  #levelRatio(): number {
    let shared = 0;
    let test = 0;
    for (let band = 0; band < BANDS; band++) {
      shared += Math.sqrt(this.reference.level[band] * this.test.level[band]);
      test += this.test.level[band];
    }
    return (shared / test) ** 2;
  }
}
