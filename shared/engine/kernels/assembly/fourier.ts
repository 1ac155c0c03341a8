/**
 * The real FFT, as a Stockham radix-4 complex FFT of half the size. One vector holds one complex number.
 * `roots` holds e^(-2πik/size) for k below size.
 */

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

function timesI(z: v128): v128 {
  return f64x2.mul(swapped(z), f64x2(-1, 1));
}

function timesRoot(z: v128, root: usize): v128 {
  return f64x2.add(f64x2.mul(z, v128.load64_splat(root)), f64x2.mul(timesI(z), v128.load64_splat(root, 8)));
}

/** Splits each of the interleaved transforms, `stride` bytes apart, into four. */
function radix4Pass(from: usize, to: usize, roots: usize, bytes: usize, stride: usize): void {
  const quarter = bytes >> 2;
  for (let group: usize = 0; group < quarter; group += stride) {
    for (let offset: usize = 0; offset < stride; offset += 16) {
      const input = from + group + offset;
      const output = to + 4 * group + offset;
      const a = v128.load(input);
      const b = v128.load(input + quarter);
      const c = v128.load(input + 2 * quarter);
      const d = v128.load(input + 3 * quarter);
      const evenSum = f64x2.add(a, c);
      const evenDifference = f64x2.sub(a, c);
      const oddSum = f64x2.add(b, d);
      const oddDifference = inline.always(timesI(f64x2.sub(b, d)));
      const first = f64x2.sub(evenDifference, oddDifference);
      const second = f64x2.sub(evenSum, oddSum);
      const third = f64x2.add(evenDifference, oddDifference);
      v128.store(output, f64x2.add(evenSum, oddSum));
      v128.store(output + stride, inline.always(timesRoot(first, roots + 2 * group)));
      v128.store(output + 2 * stride, inline.always(timesRoot(second, roots + 4 * group)));
      v128.store(output + 3 * stride, inline.always(timesRoot(third, roots + 6 * group)));
    }
  }
}

/** Overwrites both arrays, and returns the one that holds the transform. */
function complexFft(from: usize, to: usize, roots: usize, bytes: usize): usize {
  let stride: usize = 16;
  for (; stride * 4 <= bytes; stride *= 4) {
    radix4Pass(from, to, roots, bytes, stride);
    const written = to;
    to = from;
    from = written;
  }
  if (stride < bytes) {
    for (let at = from; at < from + stride; at += 16) {
      const a = v128.load(at);
      const b = v128.load(at + stride);
      v128.store(at, f64x2.add(a, b));
      v128.store(at + stride, f64x2.sub(a, b));
    }
  }
  return from;
}

/** Writes size/2 + 1 complex bins to `spectrum`. Overwrites `samples` and `work`. */
export function fftForward(samples: usize, spectrum: usize, work: usize, roots: usize, size: i32): void {
  const bytes = (<usize>size) << 3;
  const packed = complexFft(samples, work, roots, bytes);
  for (let at: usize = 0; at <= bytes >> 1; at += 16) {
    const low = v128.load(packed + (at & (bytes - 1)));
    const high = inline.always(conjugate(v128.load(packed + ((bytes - at) & (bytes - 1)))));
    const even = f64x2.mul(f64x2.add(low, high), f64x2.splat(0.5));
    const odd = inline.always(
      timesRoot(timesI(f64x2.mul(f64x2.sub(high, low), f64x2.splat(0.5))), roots + at),
    );
    v128.store(spectrum + at, f64x2.add(even, odd));
    v128.store(spectrum + bytes - at, inline.always(conjugate(f64x2.sub(even, odd))));
  }
}

/** The inverse of `fftForward`, by transforming the conjugate. Overwrites `work`. */
export function fftInverse(spectrum: usize, samples: usize, work: usize, roots: usize, size: i32): void {
  const bytes = (<usize>size) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const low = inline.always(conjugate(v128.load(spectrum + at)));
    const high = v128.load(spectrum + bytes - at);
    const odd = inline.always(timesRoot(timesI(f64x2.sub(high, low)), roots + at));
    v128.store(samples + at, f64x2.add(f64x2.add(low, high), odd));
  }
  const packed = complexFft(samples, work, roots, bytes);
  const scale = inline.always(conjugate(f64x2.splat(1.0 / size)));
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(samples + at, f64x2.mul(v128.load(packed + at), scale));
  }
}
