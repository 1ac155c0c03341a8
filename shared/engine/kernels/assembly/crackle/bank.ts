/**
 * The filter bank, four frames at a time: sine-windowed frames to spectra, and each band of a spectrum to its complex
 * envelope. The squares of the bands' windows sum to one, so joining undoes splitting.
 */
import { BANDS, BINS, FRAME, HIGH_SIZE, LOW_BANDS, LOW_SIZE } from "../../crackle-sizes";
import { record, Singles, Values, values } from "../memory/records";
import { laneFft } from "../signal/lane-fourier";
import { mulAdd, vector } from "./lanes";

/** In bins of 23 Hz. A band reaches from the centre before its own to the one after; the last is flat to the end. */
const CENTRES = memory.data<i32>([
  0, 3, 6, 10, 16, 25, 38, 54, 70, 96, 136, 190, 252, 316, 380, 444, 508, 572, 636, 700, 764, 828, 892, 956,
  1020,
]);

function centre(band: i32): i32 {
  return load<i32>(CENTRES + 4 * max(0, band));
}

export function sizeOf(band: i32): i32 {
  return band < LOW_BANDS ? LOW_SIZE : HIGH_SIZE;
}

/** The index of a band's first moment among a frame's. */
export function firstMoment(band: i32): i32 {
  return min(band, LOW_BANDS) * LOW_SIZE + max(0, band - LOW_BANDS) * HIGH_SIZE;
}

/** The byte address of a complex point. */
export function point(array: usize, index: i32): usize {
  return array + ((<usize>index) << 5);
}

function rootsOf(size: i32): usize {
  const roots = values<f32>(2 * size);
  for (let k = 0; k < size; k++) {
    roots[2 * k] = <f32>Math.cos((2 * Math.PI * k) / size);
    roots[2 * k + 1] = <f32>-Math.sin((2 * Math.PI * k) / size);
  }
  return roots.at(0);
}

@unmanaged
export class Bank {
  /** For each bin, the share that belongs to the band above it. */
  private rise!: Singles;
  private widths!: Singles;
  /** For each band, as its moments are laid out. */
  private windows!: Singles;
  private sine!: Singles;
  private frameRoots!: usize;
  private halfRoots!: usize;
  private lowRoots!: usize;
  private highRoots!: usize;
  private first!: usize;
  private second!: usize;

  static make(): Bank {
    const bank = record<Bank>();
    bank.rise = values<f32>(BINS);
    bank.widths = values<f32>(BANDS);
    bank.windows = values<f32>(firstMoment(BANDS));
    for (let band = 0; band < BANDS; band++) {
      const low = centre(band);
      for (let bin = low; bin < centre(band + 1); bin++) {
        const angle = band + 1 < BANDS ? ((Math.PI / 2) * (bin - low)) / (centre(band + 1) - low) : 0;
        const up = <f32>Math.sin(angle);
        bank.rise[bin] = up * up;
        bank.widths[band] += 1 - up * up;
        bank.windows[firstMoment(band) + bin - centre(band - 1)] = <f32>Math.cos(angle);
        if (band + 1 === BANDS) continue;
        bank.widths[band + 1] += up * up;
        bank.windows[firstMoment(band + 1) + bin - low] = up;
      }
    }
    bank.sine = values<f32>(FRAME);
    for (let t = 0; t < FRAME; t++) bank.sine[t] = <f32>Math.sin((Math.PI * (t + 0.5)) / FRAME);
    bank.frameRoots = rootsOf(FRAME);
    bank.halfRoots = rootsOf(BINS);
    bank.lowRoots = rootsOf(LOW_SIZE);
    bank.highRoots = rootsOf(HIGH_SIZE);
    bank.first = values<v128>(FRAME).at(0);
    bank.second = values<v128>(FRAME).at(0);
    return bank;
  }

  /** The mean of the bins' vectors under each band's squared window. */
  means(out: usize, bins: usize): void {
    let own = f32x4.splat(0);
    for (let band = 0; band < BANDS; band++) {
      let next = f32x4.splat(0);
      for (let bin = centre(band), end = centre(band + 1); bin < end; bin++) {
        const value = v128.load(vector(bins, bin));
        const above = f32x4.mul(value, v128.load32_splat(this.rise.at(bin)));
        own = f32x4.add(own, f32x4.sub(value, above));
        next = f32x4.add(next, above);
      }
      v128.store(vector(out, band), f32x4.div(own, v128.load32_splat(this.widths.at(band))));
      own = next;
    }
  }

  /** A smooth curve over the bins, through each band's vector. */
  spread(out: usize, bands: usize): void {
    for (let band = 0; band < BANDS; band++) {
      const own = v128.load(vector(bands, band));
      const next = v128.load(vector(bands, min(band + 1, BANDS - 1)));
      const step = f32x4.sub(next, own);
      for (let bin = centre(band), end = band + 1 < BANDS ? centre(band + 1) : BINS; bin < end; bin++)
        v128.store(vector(out, bin), mulAdd(step, v128.load32_splat(this.rise.at(bin)), own));
    }
  }

  /** X[k] = (Z[k] + Z*[-k])/2 - i·root^k·(Z[k] - Z*[-k])/2, where z packs the even and odd samples. */
  transform(spectra: usize, samples: Singles, starts: Values<i32>): void {
    const packed = this.first;
    for (let t = 0; t < FRAME; t += 4) {
      const window = v128.load(this.sine.at(t));
      const a = f32x4.mul(v128.load(samples.at(starts[0] + t)), window);
      const b = f32x4.mul(v128.load(samples.at(starts[1] + t)), window);
      const c = f32x4.mul(v128.load(samples.at(starts[2] + t)), window);
      const d = f32x4.mul(v128.load(samples.at(starts[3] + t)), window);
      const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      v128.store(vector(packed, t), v128.shuffle<f64>(abLow, cdLow, 0, 2));
      v128.store(vector(packed, t), v128.shuffle<f64>(abLow, cdLow, 1, 3), 16);
      v128.store(vector(packed, t), v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 32);
      v128.store(vector(packed, t), v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 48);
    }
    const z = laneFft<f32>(packed, this.second, this.halfRoots, BINS);
    const half = f32x4.splat(0.5);
    for (let k = 0; k < BINS; k++) {
      const low = point(z, k);
      const high = point(z, (BINS - k) & (BINS - 1));
      const oddRe = f32x4.add(v128.load(low, 16), v128.load(high, 16));
      const oddIm = f32x4.sub(v128.load(high), v128.load(low));
      const cosine = v128.load32_splat(this.frameRoots + 8 * k);
      const sine = v128.load32_splat(this.frameRoots + 8 * k, 4);
      const re = mulAdd(oddRe, cosine, f32x4.add(v128.load(low), v128.load(high)));
      const im = mulAdd(oddRe, sine, f32x4.sub(v128.load(low, 16), v128.load(high, 16)));
      v128.store(point(spectra, k), f32x4.mul(half, f32x4.sub(re, f32x4.mul(oddIm, sine))));
      v128.store(point(spectra, k), f32x4.mul(half, mulAdd(oddIm, cosine, im)), 16);
    }
  }

  /** Adds the first `count` frames, windowed again. An inverse FFT is a forward one with the parts swapped. */
  addFrames(samples: Singles, starts: Values<i32>, count: i32, spectra: usize): void {
    const packed = this.first;
    v128.store(packed, v128.load(spectra));
    v128.store(packed, v128.load(spectra), 16);
    for (let k = 1; k < BINS; k++) {
      const low = point(spectra, k);
      const high = point(spectra, BINS - k);
      const oddRe = f32x4.sub(v128.load(low), v128.load(high));
      const oddIm = f32x4.add(v128.load(low, 16), v128.load(high, 16));
      const cosine = v128.load32_splat(this.frameRoots + 8 * k);
      const sine = v128.load32_splat(this.frameRoots + 8 * k, 4);
      const re = mulAdd(oddRe, sine, f32x4.add(v128.load(low), v128.load(high)));
      const im = mulAdd(oddRe, cosine, f32x4.sub(v128.load(low, 16), v128.load(high, 16)));
      v128.store(point(packed, k), mulAdd(oddIm, sine, im));
      v128.store(point(packed, k), f32x4.sub(re, f32x4.mul(oddIm, cosine)), 16);
    }
    const z = laneFft<f32>(packed, this.second, this.halfRoots, BINS);
    const scale = f32x4.splat(1 / <f32>FRAME);
    for (let lane = 0; lane < count; lane++) {
      for (let t = 0; t < FRAME; t += 4) {
        const from = vector(z, t) + 4 * lane;
        let four = v128.load32_lane(from, v128.load32_zero(from + 16), 1);
        four = v128.load32_lane(from + 32, v128.load32_lane(from + 48, four, 2), 3);
        const to = samples.at(starts[lane] + t);
        v128.store(to, mulAdd(f32x4.mul(four, scale), v128.load(this.sine.at(t)), v128.load(to)));
      }
    }
  }

  /**
   * Each band's moments. Whitened noise has a mean energy of one. An inverse FFT is also a forward one of the bins in
   * reverse. A low band's FFT ends in the array where it began, and a high band's in the other.
   */
  split(moments: usize, spectra: usize): void {
    for (let band = 0; band < BANDS; band++) {
      const size = sizeOf(band);
      const isLow = band < LOW_BANDS;
      const out = point(moments, firstMoment(band));
      const from = isLow ? out : this.first;
      const scale: f32 = 1 / sqrt(this.widths[band]);
      let bin = point(spectra, centre(band - 1));
      let windows = this.windows.at(firstMoment(band));
      for (let k = size; k > 0; k--, bin += 32, windows += 4) {
        const window = f32x4.splat(scale * load<f32>(windows));
        const to = point(from, k & (size - 1));
        const re = v128.load(bin);
        const im = v128.load(bin, 16);
        v128.store(to, f32x4.mul(re, window));
        v128.store(to, f32x4.mul(im, window), 16);
      }
      laneFft<f32>(from, isLow ? this.first : out, isLow ? this.lowRoots : this.highRoots, size);
    }
  }

  /** The inverse of `split`. It overwrites the moments. */
  join(spectra: usize, moments: usize): void {
    memory.fill(spectra, 0, BINS << 5);
    for (let band = 0; band < BANDS; band++) {
      const size = sizeOf(band);
      const roots = band < LOW_BANDS ? this.lowRoots : this.highRoots;
      const result = laneFft<f32>(point(moments, firstMoment(band)), this.first, roots, size);
      const bins = point(spectra, centre(band - 1));
      const windows = this.windows.from(firstMoment(band));
      const scale = sqrt(this.widths[band]) / <f32>size;
      for (let k = 0; k < size; k++) {
        const window = f32x4.splat(scale * windows[k]);
        const to = point(bins, k);
        const re = f32x4.mul(v128.load(point(result, k)), window);
        const im = f32x4.mul(v128.load(point(result, k), 16), window);
        const sumRe = f32x4.add(re, v128.load(to));
        const sumIm = f32x4.add(im, v128.load(to, 16));
        v128.store(to, sumRe);
        v128.store(to, sumIm, 16);
      }
    }
  }
}
