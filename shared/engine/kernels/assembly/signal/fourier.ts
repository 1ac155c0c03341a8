/**
 * The real FFT, as a Stockham radix-4 complex FFT of half the size. One vector holds one complex number.
 * `roots` holds e^(-2πik/size) for k below size.
 */

/** The sign bit of one lane. A literal vector would be rebuilt at every use, which costs more than a load. */
const REAL_SIGN = memory.data<f64>([-0.0, 0.0], 16);
const IMAGINARY_SIGN = memory.data<f64>([0.0, -0.0], 16);

function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z·(c + is), given c in both lanes and (-s, s). */
function rotated(z: v128, cosine: v128, sines: v128): v128 {
  return f64x2.add(f64x2.mul(z, cosine), f64x2.mul(swapped(z), sines));
}

function sinesAt(root: usize, realSign: v128): v128 {
  return v128.xor(v128.load64_splat(root, 8), realSign);
}

/** Splits each of the interleaved transforms, `stride` bytes apart, into four. */
function radix4Pass(from: usize, to: usize, roots: usize, bytes: usize, stride: usize): void {
  const quarter = bytes >> 2;
  const realSign = v128.load(REAL_SIGN);
  for (let group: usize = 0; group < quarter; group += stride) {
    const cosine1 = v128.load64_splat(roots + 2 * group);
    const cosine2 = v128.load64_splat(roots + 4 * group);
    const cosine3 = v128.load64_splat(roots + 6 * group);
    const sines1 = inline.always(sinesAt(roots + 2 * group, realSign));
    const sines2 = inline.always(sinesAt(roots + 4 * group, realSign));
    const sines3 = inline.always(sinesAt(roots + 6 * group, realSign));
    let input = from + group;
    let output = to + 4 * group;
    const end = input + stride;
    do {
      const a = v128.load(input);
      const c = v128.load(input + 2 * quarter);
      const evenSum = f64x2.add(a, c);
      const evenDifference = f64x2.sub(a, c);
      const b = v128.load(input + quarter);
      const d = v128.load(input + 3 * quarter);
      const oddSum = f64x2.add(b, d);
      const oddDifference = v128.xor(swapped(f64x2.sub(b, d)), realSign);
      v128.store(output, f64x2.add(evenSum, oddSum));
      v128.store(output + 2 * stride, inline.always(rotated(f64x2.sub(evenSum, oddSum), cosine2, sines2)));
      v128.store(
        output + stride,
        inline.always(rotated(f64x2.sub(evenDifference, oddDifference), cosine1, sines1)),
      );
      v128.store(
        output + 3 * stride,
        inline.always(rotated(f64x2.add(evenDifference, oddDifference), cosine3, sines3)),
      );
      input += 16;
      output += 16;
    } while (input < end);
  }
}

/** i·z·root, which is z·(-s + ic). */
function timesIRoot(z: v128, root: usize, realSign: v128): v128 {
  const cosines = v128.xor(v128.load64_splat(root), realSign);
  return f64x2.sub(f64x2.mul(swapped(z), cosines), f64x2.mul(z, v128.load64_splat(root, 8)));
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
  const realSign = v128.load(REAL_SIGN);
  const conjugating = v128.load(IMAGINARY_SIGN);
  const half = f64x2.splat(0.5);
  for (let at: usize = 0; at <= bytes >> 1; at += 16) {
    const low = f64x2.mul(v128.load(packed + (at & (bytes - 1))), half);
    const high = f64x2.mul(v128.xor(v128.load(packed + ((bytes - at) & (bytes - 1))), conjugating), half);
    const even = f64x2.add(low, high);
    const odd = inline.always(timesIRoot(f64x2.sub(high, low), roots + at, realSign));
    v128.store(spectrum + at, f64x2.add(even, odd));
    v128.store(spectrum + bytes - at, v128.xor(f64x2.sub(even, odd), conjugating));
  }
}

/** The inverse of `fftForward`, by transforming the conjugate. Overwrites `work`. */
export function fftInverse(spectrum: usize, samples: usize, work: usize, roots: usize, size: i32): void {
  const bytes = (<usize>size) << 3;
  const realSign = v128.load(REAL_SIGN);
  const conjugating = v128.load(IMAGINARY_SIGN);
  for (let at: usize = 0; at <= bytes >> 1; at += 16) {
    const low = v128.xor(v128.load(spectrum + at), conjugating);
    const high = v128.load(spectrum + bytes - at);
    const even = f64x2.add(low, high);
    const odd = inline.always(timesIRoot(f64x2.sub(high, low), roots + at, realSign));
    if (at > 0) v128.store(samples + bytes - at, v128.xor(f64x2.sub(even, odd), conjugating));
    v128.store(samples + at, f64x2.add(even, odd));
  }
  const packed = complexFft(samples, work, roots, bytes);
  const scale = v128.xor(f64x2.splat(1.0 / size), conjugating);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(samples + at, f64x2.mul(v128.load(packed + at), scale));
  }
}
