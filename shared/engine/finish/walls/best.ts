/** One channel from the two walls of a mono groove, favouring the quieter in each band and at each moment. */
import type { AudioSource } from "../../../contract/audio.ts";
import { fftSizeFor, rootsOfUnity } from "../../dsp/fft.ts";
import { scratch, withKernels } from "../../kernels/kernels.ts";
import { LANES, SUMS } from "../../kernels/wall-sizes.ts";
import { blockSource, remembering } from "../streams/blocks.ts";
import { matchedWalls } from "./matched.ts";
import { BASS_HERTZ, type MonoWalls, plainLean, type Walls } from "./walls.ts";

const FRAME_SECONDS = 0.008;
const BLOCK_GROUPS = 8;
/** The slow lean at a block's edge comes from this many blocks on each side. */
const SLOW_BLOCKS = 2;
const KEPT_BLOCKS = 2 * SLOW_BLOCKS + 6;
const BAND_RATIO = 1.6;
const LEAST_BAND_BINS = 4;

export function bestOfWalls(source: AudioSource, walls: Walls): AudioSource {
  if (walls.kind === "mono" && source.info.channels === 2) return leaning(source, walls);
  return {
    info: { ...source.info, channels: 1 },
    async read(start, frames) {
      const [left, right = left] = await source.read(start, frames);
      const [leftShare, rightShare] = [walls.kind === "right" ? 0 : 0.5, walls.kind === "left" ? 0 : 0.5];
      for (let n = 0; n < left.length; n++) left[n] = leftShare * left[n] + rightShare * right[n];
      return [left];
    },
  };
}

/** The first bin of each band, and the number of bins. */
function bandEdges(size: number, sampleRate: number): Int32Array {
  const edges = [0];
  for (let edge = Math.ceil((BASS_HERTZ * size) / sampleRate) + 1; edge < 0.4 * size;) {
    edges.push(edge);
    edge = Math.max(edge + LEAST_BAND_BINS, Math.round(edge * BAND_RATIO));
  }
  return Int32Array.from([...edges, size / 2 + 1]);
}

function leaning(source: AudioSource, walls: MonoWalls): AudioSource {
  const size = fftSizeFor(Math.max(32, FRAME_SECONDS * source.info.sampleRate));
  const hop = size / 2;
  const blockFrames = BLOCK_GROUPS * LANES * hop;
  const edges = bandEdges(size, source.info.sampleRate);
  const bands = edges.length - 1;
  const [groupBins, groupSums] = [2 * LANES * (hop + 1), LANES * SUMS * bands];
  const window = new Float32Array(size).map((_, n) => Math.sin((Math.PI * (n + 0.5)) / size));
  const roots = Float32Array.from(rootsOfUnity(size));
  const readMatched = matchedWalls(source, walls);
  const tables = () => ({
    window: scratch(Float32Array, window).byteOffset,
    roots: scratch(Float32Array, roots).byteOffset,
    edges: scratch(Int32Array, edges).byteOffset,
    work: scratch(Float32Array, 4 * LANES * size, 1).byteOffset,
  });

  /** A block's frames begin within it, so the last reaches one hop into the next. */
  const analysisOf = remembering(KEPT_BLOCKS, (index) =>
    readMatched(index * blockFrames, blockFrames + hop, (sum, difference, kernels) => {
      const { window, roots, edges, work } = tables();
      const s = scratch(Float32Array, groupBins, 1).byteOffset;
      const bins = scratch(Float32Array, BLOCK_GROUPS * groupBins, 1);
      const sums = scratch(Float32Array, BLOCK_GROUPS * groupSums);
      const totals = new Float64Array(SUMS * bands);
      for (let group = 0; group < BLOCK_GROUPS; group++) {
        const [at, d] = [4 * group * LANES * hop, bins.byteOffset + 4 * group * groupBins];
        kernels.wallSpectra(s, d, sum.byteOffset + at, difference.byteOffset + at, size, window, roots, work);
        kernels.wallSums(sums.byteOffset + 4 * group * groupSums, s, d, edges, bands, work);
        for (let i = 0; i < groupSums; i++) totals[i >> 2] += sums[group * groupSums + i];
      }
      return { sum: sum.slice(), bins: bins.slice(), sums: sums.slice(), totals };
    }),
  );

  /** Each band's lean over the blocks about an edge, in the first lane. */
  const slowLeansAt = remembering(4, async (edge) => {
    const totals = new Float32Array(groupSums);
    for (let index = edge - SLOW_BLOCKS; index < edge + SLOW_BLOCKS; index++) {
      const own = (await analysisOf(index)).totals;
      for (let i = 0; i < own.length; i++) totals[LANES * i] += own[i];
    }
    return withKernels((kernels) => {
      const leans = scratch(Float32Array, LANES * bands).fill(plainLean(walls.gain));
      leans[0] = walls.bassLean;
      kernels.refineLeans(leans.byteOffset, scratch(Float32Array, totals).byteOffset, bands);
      return leans.slice();
    });
  });

  /** S + lean·D, where a tick in one wall moves its own frames' leans. The first hop lacks what the block before gives in its last. */
  const partOf = remembering(4, async (index) => {
    const [early, late] = [await slowLeansAt(index), await slowLeansAt(index + 1)];
    const analysis = await analysisOf(index);
    return withKernels((kernels) => {
      const { window, roots, edges, work } = tables();
      const out = scratch(Float32Array, analysis.sum).fill(0, blockFrames);
      const [bins, sums] = [analysis.bins, analysis.sums].map((all) => scratch(Float32Array, all).byteOffset);
      const leans = scratch(Float32Array, LANES * bands);
      for (let group = 0; group < BLOCK_GROUPS; group++) {
        const share = (group + 0.5) / BLOCK_GROUPS;
        for (let i = 0; i < leans.length; i += LANES)
          leans.fill(early[i] + share * (late[i] - early[i]), i, i + LANES);
        kernels.refineLeans(leans.byteOffset, sums + 4 * group * groupSums, bands);
        const [to, d] = [out.byteOffset + 4 * group * LANES * hop, bins + 4 * group * groupBins];
        kernels.addLeaning(to, d, leans.byteOffset, edges, bands, size, window, roots, work);
      }
      return out.slice();
    });
  });

  return blockSource(
    { ...source.info, channels: 1 },
    { blockFrames, keptFrames: 2 * blockFrames },
    async (start) => {
      const before = await partOf(start / blockFrames - 1);
      const samples = new Float64Array(await partOf(start / blockFrames));
      for (let n = 0; n < hop; n++) samples[n] += before[blockFrames + n];
      return [samples];
    },
  );
}
