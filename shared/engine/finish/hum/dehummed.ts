/** Subtracts hum. Its phase is known; each harmonic's amplitude is fitted to the three seconds about each moment. */
import type { AudioSource } from "../../../contract/audio.ts";
import { READING_HOPS } from "../../kernels/hum-sizes.ts";
import { remembering } from "../streams/blocks.ts";
import { coarseGrid } from "./coarse-grid.ts";
import { fitPartials, localTaper, powerOf, significanceOf, squaredDistance, type Steady } from "./fit.ts";
import { type Hum, type HumLine, marksOf } from "./hum.ts";
import { emptyReadings, FIRST_READING, partialsOf } from "./readings.ts";

/** The audio is read, and the amplitudes are fitted, once in this many hops. */
const BLOCK_HOPS = 4;
const KEPT_BLOCKS = 28;
/** Fits that differ by this many variances show that the hum has changed. Notes on a harmonic give less. */
const CHANGED = 200;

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

/** The mean of two fits by their precisions, less the share of it that may be music. */
function combined(local: Steady, anchored: Steady, looseness: number): Steady {
  const variance = 1 / anchored.precision;
  const change = squaredDistance(local, anchored) - CHANGED * (variance + 1 / local.precision);
  const trust = 1 / (variance + Math.max(change, 2 * looseness * powerOf(anchored)));
  const precision = local.precision + trust;
  const share = trust / precision;
  const mean = {
    re: local.re + share * (anchored.re - local.re),
    im: local.im + share * (anchored.im - local.im),
    precision,
  };
  const kept = Math.max(0, 1 - (1.5 / significanceOf(mean)) ** 2);
  return { re: kept * mean.re, im: kept * mean.im, precision };
}

function withoutLine(source: AudioSource, line: HumLine): AudioSource {
  const { info } = source;
  const markOf = marksOf(line);
  const harmonics = line.harmonics.filter((harmonic) => harmonic < line.period / 2);
  const partials = partialsOf(info.channels, harmonics);
  const wholeReadings = hopAt(markOf, info.frames) - READING_HOPS + 1;
  if (wholeReadings < 1 || harmonics.length === 0) return source;
  const taper = localTaper(wholeReadings);

  const grid = coarseGrid(line.period);

  const blockAt = remembering(KEPT_BLOCKS, (index) => {
    const marks = Array.from({ length: BLOCK_HOPS + 1 }, (_, hop) => markOf(index * BLOCK_HOPS + hop));
    return grid.read(source, marks, partials);
  });

  /** Near an end the fit moves inwards: cut short, its taper would let nearby notes in. */
  async function fitFrom(hop: number): Promise<Steady[]> {
    const firstHop = Math.max(0, Math.min(wholeReadings - taper.length, hop));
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
    return fitPartials(sums, partials.length, firstHop - firstBlock * BLOCK_HOPS + FIRST_READING, taper);
  }
  const anchorFitFrom = remembering(2, fitFrom);

  const cyclesAt = remembering(KEPT_BLOCKS, async (index) => {
    const hop = index * BLOCK_HOPS;
    const anchor = line.anchors.findLast(({ from }) => from <= hop) ?? line.anchors[0];
    const anchored = await anchorFitFrom(anchor.hop);
    const local = await fitFrom(hop - READING_HOPS / 2 - (taper.length >> 1));
    const fits = local.map((fit, i) => combined(fit, anchored[i], anchor.looseness));
    return Array.from({ length: info.channels }, (_, channel) =>
      grid.cycleOf(harmonics, fits.slice(channel * harmonics.length)),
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
        const until = Math.min(end, Math.ceil(block.marks[BLOCK_HOPS]));
        output.forEach((samples, channel) =>
          grid.subtract(samples.subarray(at - start, until - start), at, block, channel, [
            early[channel],
            late[channel],
          ]),
        );
        at = until;
      }
      return output;
    },
  };
}
