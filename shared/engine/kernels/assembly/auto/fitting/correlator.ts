/**
 * The first lags of a tapered window's autocorrelation, from its power at the frequencies 8m + f, in cycles a window.
 * With f = 1/2, 5/2, 9/2 and 13/2 in four lanes, these and their mirror images cover the circle evenly, so four FFTs
 * an eighth as long do the work. The spectrum is taken in singles. Its power has twice the range in decibels, and
 * goes back in doubles.
 */
import { laneFft } from "../../signal/lane-fourier";
import { loadSingles, twoDoubles } from "../../arithmetic/single-precision";
import { Doubles, record, Singles, Values, values } from "../../memory/records";

@unmanaged
export class Correlator {
  private window!: i32;
  private hann!: Singles;
  /** For each n up to an eighth of the window, the lanes' cos(2πfn/window) and then their sines. */
  private turns!: Doubles;
  private singleTurns!: Singles;
  /** The FFTs' table. */
  private roots!: Doubles;
  private singleRoots!: Singles;
  /** The same as a turn, for n at one, two and three eighths of the window. */
  private eighths!: Singles;
  private points!: usize;
  private work!: usize;

  /** `doubles` holds the turns and the roots. `singles` holds those too, then the eighths, and the window. */
  static make(window: i32, doubles: Doubles, singles: Singles): Correlator {
    const correlator = record<Correlator>();
    correlator.window = window;
    correlator.turns = doubles;
    correlator.roots = doubles.from(window);
    correlator.singleTurns = singles;
    correlator.singleRoots = singles.from(window);
    correlator.eighths = correlator.singleRoots.from(window / 4);
    correlator.hann = correlator.eighths.from(24);
    correlator.points = values<f32>(window).at(0);
    correlator.work = values<f32>(window).at(0);
    return correlator;
  }

  /** Of the window that starts at x[0], for fewer `lags` than an eighth of it. */
  correlate<T>(r: Doubles, x: Values<T>, lags: i32): void {
    const size = this.window / 8;
    const points = this.points;
    const work = this.work;
    const hann = this.hann;
    for (let t = 0; t < 8 * size; t += 4)
      v128.store(work + 4 * t, f32x4.mul(inline.always(loadSingles<T>(x.at(t))), v128.load(hann.at(t))));
    this.fold(points, work, size);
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

  /** Point n is the sum of y[t]·e^(-2πift/window) over t = n + q·size. Half a window on, that factor is -i times as much. */
  private fold(points: usize, y: usize, size: i32): void {
    const eighth = (<usize>size) << 2;
    const eighths = this.eighths.at(0);
    for (let turn = this.singleTurns.at(0), end = y + eighth; y < end; y += 4, turn += 32, points += 32) {
      const late = y + 4 * eighth;
      let re = f32x4.add(v128.load32_splat(y), inline.always(turnedRe(y + eighth, late + eighth, eighths)));
      let im = f32x4.add(
        v128.load32_splat(late),
        inline.always(turnedIm(y + eighth, late + eighth, eighths)),
      );
      re = f32x4.add(re, inline.always(turnedRe(y + 2 * eighth, late + 2 * eighth, eighths + 32)));
      im = f32x4.add(im, inline.always(turnedIm(y + 2 * eighth, late + 2 * eighth, eighths + 32)));
      re = f32x4.add(re, inline.always(turnedRe(y + 3 * eighth, late + 3 * eighth, eighths + 64)));
      im = f32x4.add(im, inline.always(turnedIm(y + 3 * eighth, late + 3 * eighth, eighths + 64)));
      const cosines = v128.load(turn);
      const sines = v128.load(turn, 16);
      v128.store(points, f32x4.sub(f32x4.mul(re, cosines), f32x4.mul(im, sines)));
      v128.store(points, f32x4.neg(f32x4.add(f32x4.mul(re, sines), f32x4.mul(im, cosines))), 16);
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

/** The real part of (early + i·late)·turn, which is the conjugate of a term of the sum. */
function turnedRe(early: usize, late: usize, turn: usize): v128 {
  return f32x4.sub(
    f32x4.mul(v128.load32_splat(early), v128.load(turn)),
    f32x4.mul(v128.load32_splat(late), v128.load(turn, 16)),
  );
}

function turnedIm(early: usize, late: usize, turn: usize): v128 {
  return f32x4.add(
    f32x4.mul(v128.load32_splat(early), v128.load(turn, 16)),
    f32x4.mul(v128.load32_splat(late), v128.load(turn)),
  );
}
