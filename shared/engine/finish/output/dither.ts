/** Triangular dither, two steps wide, whose error has a mean and a variance that do not depend on the signal. */
import { scratch, withKernels } from "../../kernels/kernels.ts";

const WORD = 2 ** 32;
/** It divides WORD, so no piece crosses from one turn of the kernel's counter to the next. */
const PIECE = 1 << 12;

/** Rounds to `bits` in place, and clamps. The noise depends only on the channel and on each sample's place, from `position` on. */
export function dither(samples: Float64Array, position: number, channel: number, bits: number): void {
  withKernels((kernels) => {
    const work = scratch(Float64Array, PIECE);
    for (let done = 0; done < samples.length;) {
      const at = position + done;
      const piece = samples.subarray(done, done + PIECE - (at % PIECE));
      work.set(piece);
      const count = 4 * Math.ceil(piece.length / 4);
      kernels.ditherSamples(
        work.byteOffset,
        count,
        at % WORD,
        Math.floor(at / WORD),
        channel,
        2 ** (bits - 1),
      );
      piece.set(work.subarray(0, piece.length));
      done += piece.length;
    }
  });
}
