/**
 * The first lags of a tapered window's autocorrelation, from its power at the frequencies 8m + f, in cycles a window.
 * With f = 1/2, 5/2, 9/2 and 13/2 in four lanes, these and their mirror images cover the circle evenly, so four FFTs
 * an eighth as long do the work. The spectrum is taken in singles. Its power has twice the range in decibels, and
 * goes back in doubles.
 */
import { laneFft } from "../../signal/lane-fourier";
import { toSingles, twoDoubles } from "../../arithmetic/single-precision";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

@unmanaged
export class Correlator {
  private window!: i32;
  /** For each n below an eighth of the window, the lanes' cos(2πfn/window) and then their sines. */
  private turns!: Doubles;
  /** For each n and then each t = n + q·window/8, a point that holds hann[t]·e^(-2πift/window). */
  private weights!: Singles;
  /** The FFTs' table. */
  private roots!: Doubles;
  private singleRoots!: Singles;
  private points!: usize;
  private work!: usize;

  /** `doubles` holds the turns and the roots. `singles` holds the weights and the roots. */
  static make(window: i32, doubles: Doubles, singles: Singles): Correlator {
    const correlator = record<Correlator>();
    correlator.window = window;
    correlator.turns = doubles;
    correlator.roots = doubles.from(window);
    correlator.weights = singles;
    correlator.singleRoots = singles.from(8 * window);
    correlator.points = values<f32>(window).at(0);
    correlator.work = values<f32>(window).at(0);
    return correlator;
  }

  /** Of the window that starts at x[0], for fewer `lags` than an eighth of it. */
  correlate<T>(r: Doubles, x: Values<T>, lags: i32): void {
    const size = this.window / 8;
    const points = this.points;
    const work = this.work;
    if (sizeof<T>() === 8) toSingles(work, x.at(0), this.window);
    this.fold(points, sizeof<T>() === 8 ? work : x.at(0), size);
    const spectrum = laneFft<f32>(points, work, this.singleRoots.at(0), size);
    // The first two lanes' powers become real parts, and the last two lanes' imaginary ones.
    for (let at = spectrum; at < spectrum + 32 * size; at += 32) {
      const low = inline.always(powers(at));
      const high = inline.always(powers(at + 8));
      v128.store(at, low);
      v128.store(at, high, 16);
    }
    this.unfold(
      r,
      laneFft<f64>(spectrum, spectrum === work ? points : work, this.roots.at(0), size),
      size,
      lags,
    );
  }

  /** Point n is the weighted sum of its eight samples. */
  private fold(points: usize, x: usize, size: i32): void {
    const eighth = (<usize>size) << 2;
    for (let weights = this.weights.at(0), end = x + eighth; x < end; x += 4, points += 32) {
      let re = f32x4.splat(0);
      let im = re;
      for (let p = x, last = weights + 256; weights < last; p += 2 * eighth, weights += 64) {
        const early = v128.load32_splat(p);
        const late = v128.load32_splat(p + eighth);
        re = f32x4.add(
          re,
          f32x4.add(f32x4.mul(early, v128.load(weights)), f32x4.mul(late, v128.load(weights, 32))),
        );
        im = f32x4.add(
          im,
          f32x4.add(f32x4.mul(early, v128.load(weights, 16)), f32x4.mul(late, v128.load(weights, 48))),
        );
      }
      v128.store(points, re);
      v128.store(points, im, 16);
    }
  }

  /** A real sequence's transform is its own mirror image's conjugate, which parts the lanes again. */
  private unfold(r: Doubles, points: usize, size: i32, lags: i32): void {
    const scale = 1.0 / this.window;
    for (let lag = 0, turn = this.turns.at(0); lag < lags; lag++, turn += 64) {
      const point = points + 32 * lag;
      const mirror = points + 32 * (-lag & (size - 1));
      const a = v128.load(point);
      const b = v128.load(point, 16);
      const c = v128.load(mirror);
      const d = v128.load(mirror, 16);
      const low = f64x2.add(
        f64x2.mul(f64x2.add(a, c), v128.load(turn)),
        f64x2.mul(f64x2.sub(b, d), v128.load(turn, 32)),
      );
      const high = f64x2.add(
        f64x2.mul(f64x2.add(b, d), v128.load(turn, 16)),
        f64x2.mul(f64x2.sub(c, a), v128.load(turn, 48)),
      );
      const sum = f64x2.add(low, high);
      r[lag] = scale * (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
    }
  }
}

/** Of two lanes of a point. */
function powers(at: usize): v128 {
  const re = inline.always(twoDoubles(at));
  const im = inline.always(twoDoubles(at + 16));
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}
