/**
 * Several complex FFTs side by side, one in each lane, by Stockham's radix-4 method. A point is a vector of real parts
 * and then one of imaginary parts, so nothing is shuffled. `roots` holds e^(-2πik/size) for k below size.
 */

const POINT: usize = 32;

/** Stores (real + i·imaginary)·(cosine + i·sine), or without that factor. */
function storeRotated<T>(
  to: usize,
  real: v128,
  imaginary: v128,
  rotates: bool,
  cosine: v128,
  sine: v128,
): void {
  v128.store(to, rotates ? v128.sub<T>(v128.mul<T>(real, cosine), v128.mul<T>(imaginary, sine)) : real);
  v128.store(
    to,
    rotates ? v128.add<T>(v128.mul<T>(real, sine), v128.mul<T>(imaginary, cosine)) : imaginary,
    16,
  );
}

/** The `stride` bytes of butterflies that share the root `turn` bytes into the table, and its square and cube. */
function butterflies<T>(
  a: usize,
  quarter: usize,
  out: usize,
  stride: usize,
  rotates: bool,
  roots: usize,
  turn: usize,
): void {
  const cosine1 = v128.load_splat<T>(roots + turn);
  const sine1 = v128.load_splat<T>(roots + turn, sizeof<T>());
  const cosine2 = v128.load_splat<T>(roots + 2 * turn);
  const sine2 = v128.load_splat<T>(roots + 2 * turn, sizeof<T>());
  const cosine3 = v128.load_splat<T>(roots + 3 * turn);
  const sine3 = v128.load_splat<T>(roots + 3 * turn, sizeof<T>());
  const end = a + stride;
  do {
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const aRe = v128.load(a);
    const aIm = v128.load(a, 16);
    const cRe = v128.load(c);
    const cIm = v128.load(c, 16);
    const evenSumRe = v128.add<T>(aRe, cRe);
    const evenSumIm = v128.add<T>(aIm, cIm);
    const evenRe = v128.sub<T>(aRe, cRe);
    const evenIm = v128.sub<T>(aIm, cIm);
    const bRe = v128.load(b);
    const bIm = v128.load(b, 16);
    const dRe = v128.load(d);
    const dIm = v128.load(d, 16);
    const oddSumRe = v128.add<T>(bRe, dRe);
    const oddSumIm = v128.add<T>(bIm, dIm);
    const oddRe = v128.sub<T>(bRe, dRe);
    const oddIm = v128.sub<T>(bIm, dIm);
    v128.store(out, v128.add<T>(evenSumRe, oddSumRe));
    v128.store(out, v128.add<T>(evenSumIm, oddSumIm), 16);
    const halfRe = v128.sub<T>(evenSumRe, oddSumRe);
    const halfIm = v128.sub<T>(evenSumIm, oddSumIm);
    inline.always(
      storeRotated<T>(
        out + stride,
        v128.add<T>(evenRe, oddIm),
        v128.sub<T>(evenIm, oddRe),
        rotates,
        cosine1,
        sine1,
      ),
    );
    inline.always(storeRotated<T>(out + 2 * stride, halfRe, halfIm, rotates, cosine2, sine2));
    inline.always(
      storeRotated<T>(
        out + 3 * stride,
        v128.sub<T>(evenRe, oddIm),
        v128.add<T>(evenIm, oddRe),
        rotates,
        cosine3,
        sine3,
      ),
    );
    out += POINT;
  } while ((a += POINT) < end);
}

/** Splits each of the interleaved transforms, `stride` bytes apart, into four. The first root is 1. */
function radix4Pass<T>(from: usize, to: usize, roots: usize, bytes: usize, stride: usize): void {
  const quarter = bytes >> 2;
  inline.always(butterflies<T>(from, quarter, to, stride, false, roots, 0));
  for (let i = stride; i < quarter; i += stride)
    inline.always(
      butterflies<T>(from + i, quarter, to + 4 * i, stride, true, roots, (i / POINT) * 2 * sizeof<T>()),
    );
}

/** Overwrites both arrays, and returns the one that holds the transforms. */
export function laneFft<T>(from: usize, to: usize, roots: usize, size: i32): usize {
  const bytes = POINT * size;
  let stride = POINT;
  for (; stride * 4 <= bytes; stride *= 4) {
    radix4Pass<T>(from, to, roots, bytes, stride);
    const written = to;
    to = from;
    from = written;
  }
  if (stride === bytes) return from;
  for (let at = from, end = from + stride; at < end; at += POINT) {
    const aRe = v128.load(at);
    const aIm = v128.load(at, 16);
    const bRe = v128.load(at + stride);
    const bIm = v128.load(at + stride, 16);
    v128.store(at, v128.add<T>(aRe, bRe));
    v128.store(at, v128.add<T>(aIm, bIm), 16);
    v128.store(at + stride, v128.sub<T>(aRe, bRe));
    v128.store(at + stride, v128.sub<T>(aIm, bIm), 16);
  }
  return from;
}
