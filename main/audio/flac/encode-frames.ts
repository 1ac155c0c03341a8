/** Turns interleaved integers into FLAC frames. */
import { scratch, withAudioKernels } from "../kernels/kernels.ts";
import { frameHeader } from "./frame-header.ts";
import { type StreamInfo, verbatimBytes } from "./stream-info.ts";

let lastWindow = new Float64Array();

/** Flat for half its length, between two halves of a Hann window. */
function tukeyWindow(size: number): Float64Array {
  if (lastWindow.length === size) return lastWindow;
  const fromEdge = (i: number) => Math.min(i + 0.5, size - i - 0.5, size / 4);
  return (lastWindow = new Float64Array(size).map(
    (_, i) => Math.sin((2 * Math.PI * fromEdge(i)) / size) ** 2,
  ));
}

/** Only the stream's last frame may be shorter than its block size. */
export function encodeFrames(
  words: Int32Array,
  stream: StreamInfo,
  firstNumber: number,
): { bytes: Buffer; lengths: number[] } {
  const { blockSize, channels, bits } = stream;
  const samples = words.length / channels;
  return withAudioKernels(({ chooseFlacStereo, encodeFlacFrame }) => {
    const input = scratch(Int32Array, words).byteOffset;
    // The kernel chooses prediction from an estimate, which errs by less than a bit a sample.
    const out = scratch(
      Uint8Array,
      Math.ceil(samples / blockSize) * verbatimBytes({ ...stream, bits: bits + 1 }, blockSize),
    );
    const window = scratch(Float64Array, blockSize);
    const work = scratch(Float64Array, 3 * (blockSize + 8)).byteOffset;
    const lengths: number[] = [];
    let end = 0;
    for (let done = 0; done < samples; done += blockSize) {
      const size = Math.min(blockSize, samples - done);
      if (done === 0 || size < blockSize) window.set(tukeyWindow(size));
      const block = input + 4 * channels * done;
      const assignment = channels === 2 ? chooseFlacStereo(block, size) : channels - 1;
      const header = frameHeader(stream, firstNumber + lengths.length, size, assignment);
      out.set(header, end);
      const length = encodeFlacFrame(
        out.byteOffset + end,
        header.length,
        block,
        size,
        assignment,
        bits,
        window.byteOffset,
        work,
      );
      lengths.push(length);
      end += length;
    }
    return { bytes: Buffer.from(out.subarray(0, end)), lengths };
  });
}
