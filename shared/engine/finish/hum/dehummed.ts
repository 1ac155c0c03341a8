/** Subtracts hum. Its phase is known; each harmonic's amplitude is fitted to the three seconds about each moment. */
import type { AudioSource } from "../../../contract/audio.ts";
import { READING_HOPS } from "../../kernels/hum-sizes.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { readPadded, remembering } from "../streams/blocks.ts";
import { type Hum, type HumLine, marksOf } from "./hum.ts";
import { cycleOf, emptyReadings, fitPartials, hannTaper, partialsOf, readPartials } from "./readings.ts";

/** The audio is read, and the amplitudes are fitted, once in this many hops. */
const BLOCK_HOPS = 4;
const FIT_READINGS = 33;
const KEPT_BLOCKS = 24;

export function dehummed(source: AudioSource, hum: Hum): AudioSource {
  return hum.lines.reduce(withoutLine, source);
}

/** The last hop that begins at or before `frame`. */
function hopAt(markOf: (hop: number) => number, frame: number): number {
  let [low, high] = [0, 1];
  while (markOf(high) <= frame) high *= 2;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (markOf(middle) <= frame) low = middle;
    else high = middle;
  }
  return low;
}

function withoutLine(source: AudioSource, line: HumLine): AudioSource {
  const { info } = source;
  const markOf = marksOf(line);
  const harmonics = line.harmonics.filter((harmonic) => harmonic < line.period / 2);
  const partials = partialsOf(info.channels, harmonics);
  const wholeReadings = hopAt(markOf, info.frames) - READING_HOPS + 1;
  if (wholeReadings < 1 || harmonics.length === 0) return source;
  const taper = hannTaper(Math.min(FIT_READINGS, wholeReadings));

  const blockAt = remembering(KEPT_BLOCKS, async (index) => {
    const marks = Array.from({ length: BLOCK_HOPS + 1 }, (_, hop) => markOf(index * BLOCK_HOPS + hop));
    const start = Math.ceil(marks[0]);
    const channels = await readPadded(source, start, Math.ceil(marks[BLOCK_HOPS]) - start);
    const ownMarks = marks.map((mark) => mark - start);
    return { start, marks, channels, readings: readPartials(channels, ownMarks, partials) };
  });

  /** Near an end the fit moves inwards: cut short, its taper would let nearby notes in. */
  const cyclesAt = remembering(KEPT_BLOCKS, async (index) => {
    const centred = index * BLOCK_HOPS - READING_HOPS / 2 - (taper.length >> 1);
    const firstHop = Math.max(0, Math.min(wholeReadings - taper.length, centred));
    const firstBlock = Math.floor(firstHop / BLOCK_HOPS);
    const blocks = Math.ceil((firstHop + taper.length + READING_HOPS - 1) / BLOCK_HOPS) - firstBlock;
    const sums = emptyReadings(partials.length, blocks * BLOCK_HOPS + READING_HOPS - 1);
    for (let block = 0; block < blocks; block++) {
      const { readings } = await blockAt(firstBlock + block);
      readings.forEach((four, i) => {
        const sum = sums[i];
        for (let at = 0; at < four.length; at++) sum[8 * BLOCK_HOPS * block + at] += four[at];
      });
    }
    const first = firstHop - firstBlock * BLOCK_HOPS + READING_HOPS - 1;
    const fits = fitPartials(sums, partials.length, first, taper);
    return Array.from({ length: info.channels }, (_, channel) =>
      cycleOf(harmonics, fits.slice(channel * harmonics.length)),
    );
  });

  return {
    info,
    async read(start, frames) {
      const end = Math.max(start, Math.min(info.frames, start + frames));
      const output = Array.from({ length: info.channels }, () => new Float64Array(end - start));
      for (let at = start, index = Math.floor(hopAt(markOf, start) / BLOCK_HOPS); at < end; index++) {
        const early = await cyclesAt(index);
        const late = await cyclesAt(index + 1);
        const block = await blockAt(index);
        const until = Math.min(end, block.start + block.channels[0].length);
        block.channels.forEach((samples, channel) =>
          withKernels((kernels) => {
            const x = scratch(Float64Array, samples.subarray(at - block.start, until - block.start));
            const [from, to] = [early, late].map(
              (cycles) => scratch(Float32Array, cycles[channel]).byteOffset,
            );
            for (let hop = 0; hop < BLOCK_HOPS; hop++) {
              const [mark, next] = block.marks.slice(hop);
              kernels.subtractHop(
                x.byteOffset,
                x.length,
                at,
                mark,
                next,
                from,
                to,
                hop / BLOCK_HOPS,
                1 / BLOCK_HOPS,
              );
            }
            output[channel].set(x, at - start);
          }),
        );
        at = until;
      }
      return output;
    },
  };
}
