/**
 * Several complex FFTs side by side, one in each lane, by Stockham's radix-4 method. A point is a vector of real parts
 * and then one of imaginary parts, so nothing is shuffled. `roots` holds e^(-2πik/size) for k below size.
 */

const POINT: usize = 32;

/** Stores (real + i·imaginary)·root. */
function storeRotated<T>(to: usize, real: v128, imaginary: v128, root: usize): void {
  const cosine = v128.load_splat<T>(root);
  const sine = v128.load_splat<T>(root + sizeof<T>());
  v128.store(to, v128.sub<T>(v128.mul<T>(real, cosine), v128.mul<T>(imaginary, sine)));
  v128.store(to, v128.add<T>(v128.mul<T>(real, sine), v128.mul<T>(imaginary, cosine)), 16);
}

/** Splits each of the interleaved transforms, `stride` bytes apart, into four. */
function radix4Pass<T>(from: usize, to: usize, roots: usize, bytes: usize, stride: usize): void {
  const quarter = bytes >> 2;
  for (let i: usize = 0; i < quarter; i += POINT) {
    const a = from + i;
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const evenSumRe = v128.add<T>(v128.load(a), v128.load(c));
    const evenSumIm = v128.add<T>(v128.load(a, 16), v128.load(c, 16));
    const evenRe = v128.sub<T>(v128.load(a), v128.load(c));
    const evenIm = v128.sub<T>(v128.load(a, 16), v128.load(c, 16));
    const oddSumRe = v128.add<T>(v128.load(b), v128.load(d));
    const oddSumIm = v128.add<T>(v128.load(b, 16), v128.load(d, 16));
    const oddRe = v128.sub<T>(v128.load(b), v128.load(d));
    const oddIm = v128.sub<T>(v128.load(b, 16), v128.load(d, 16));
    const group = i & ~(stride - 1);
    const turn = (group / POINT) * 2 * sizeof<T>();
    let out = to + i + 3 * group;
    v128.store(out, v128.add<T>(evenSumRe, oddSumRe));
    v128.store(out, v128.add<T>(evenSumIm, oddSumIm), 16);
    out += stride;
    inline.always(storeRotated<T>(out, v128.add<T>(evenRe, oddIm), v128.sub<T>(evenIm, oddRe), roots + turn));
    out += stride;
    inline.always(
      storeRotated<T>(
        out,
        v128.sub<T>(evenSumRe, oddSumRe),
        v128.sub<T>(evenSumIm, oddSumIm),
        roots + 2 * turn,
      ),
    );
    out += stride;
    inline.always(
      storeRotated<T>(out, v128.sub<T>(evenRe, oddIm), v128.add<T>(evenIm, oddRe), roots + 3 * turn),
    );
  }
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
  for (let at = from; at < from + stride; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at + stride);
    v128.store(at, v128.add<T>(a, b));
    v128.store(at + stride, v128.sub<T>(a, b));
  }
  return from;
}
