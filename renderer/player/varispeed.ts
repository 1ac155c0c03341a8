/** Plays two channels faster or slower by band-limited interpolation. At speed 1 their samples pass unchanged. */
import { filterAt, resamplingReach } from "../../shared/engine/dsp/resample.ts";

export interface SpeedCommand {
  kind: "speed";
  speed: number;
}

/** Adds the next frames to two silent arrays. */
type Render = (left: Float32Array, right: Float32Array) => void;

const BLOCK = 128;
const FASTEST = 16;
const MOST_REACH = resamplingReach(FASTEST, 1);
/** Back at speed 1, it runs this much fast (under a cent) until it stands on a whole frame again. */
const CATCHING_UP = 1 / 2048;

export class Varispeed {
  #speed = 1;
  readonly #source: Render;
  readonly #blocks = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  readonly #held = [new Float32Array(4 * MOST_REACH), new Float32Array(4 * MOST_REACH)];
  /** Made now, with the table behind it, so that the first change of speed does not stall the audio thread. */
  readonly #taps = filterAt(0, 1, MOST_REACH);
  #heldFrames = MOST_REACH;
  /** The next output lies `#fraction` past this frame of those that are held. */
  #frame = MOST_REACH;
  #fraction = 0;

  constructor(source: Render) {
    this.#source = source;
  }

  set speed(speed: number) {
    this.#speed = Math.min(FASTEST, speed);
  }

  render(left: Float32Array, right: Float32Array): void {
    const speed = this.#speed;
    const reach = resamplingReach(speed, 1);
    const [heldLeft, heldRight] = this.#held;
    for (let i = 0; i < left.length; i++) {
      if (speed === 1 && this.#fraction === 0) {
        this.#hold(1);
        left[i] = heldLeft[this.#frame];
        right[i] = heldRight[this.#frame++];
        continue;
      }
      this.#hold(reach + 1);
      const taps = filterAt(this.#fraction, Math.min(1, 1 / speed), reach, this.#taps);
      let [leftSum, rightSum] = [0, 0];
      for (let k = 0, n = this.#frame + 1 - reach; k < 2 * reach; k++, n++) {
        leftSum += taps[k] * heldLeft[n];
        rightSum += taps[k] * heldRight[n];
      }
      left[i] = leftSum;
      right[i] = rightSum;
      const next = speed === 1 ? Math.min(2, this.#fraction + 1 + CATCHING_UP) : this.#fraction + speed;
      this.#frame += Math.floor(next);
      this.#fraction = next - Math.floor(next);
    }
  }

  /** Makes sure of this many frames from the present one on, and keeps the longest filter's worth before it. */
  #hold(frames: number): void {
    while (this.#heldFrames < this.#frame + frames) {
      if (this.#heldFrames + BLOCK > this.#held[0].length) {
        const passed = this.#frame - MOST_REACH;
        for (const samples of this.#held) samples.copyWithin(0, passed, this.#heldFrames);
        this.#frame -= passed;
        this.#heldFrames -= passed;
      }
      this.#source(this.#blocks[0].fill(0), this.#blocks[1].fill(0));
      this.#blocks.forEach((block, ear) => this.#held[ear].set(block, this.#heldFrames));
      this.#heldFrames += BLOCK;
    }
  }
}
