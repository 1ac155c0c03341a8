/**
 * Real convolution modulo x^size + 1, in place (Crandall's right-angle convolution). The two halves of the samples are
 * the real and imaginary parts of a polynomial modulo x^(size/2) - i. Each pass splits a block modulo x^4n - r⁴ into
 * four, modulo x^n - r·i^k, until four terms are left. So nothing is reordered, and a block has one root for all its lanes.
 *
 * Blocks are numbered as a heap: n has the parts 4n + 1 to 4n + 4. `roots` holds r, r² and r³ for each.
 * Vectors are loaded and stored two together, which lets V8 join them. A name's 0 or 1 says which of the two it is.
 */

const ROOT_BYTES: usize = 48;
/** Of a block's real parts: four terms, and as many as stay in the first cache. */
const LEAF_BYTES: usize = 32;
const CACHED_BYTES: usize = 8192;
/** A leaf's gains are seven real parts and seven imaginary ones. */
const GAIN_BYTES: usize = 112;

/** a·b + c·d */
function sumOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a·b - c·d */
function differenceOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

function storeBoth(to: usize, first: v128, second: v128): void {
  v128.store(to, second, 16);
  v128.store(to, first);
}

/** Splits each block, of 4·`quarter` bytes, from `at` to `end`. Imaginary parts lie `half` bytes after the real ones. */
function splitBlocks(at: usize, end: usize, half: usize, quarter: usize, root: usize): void {
  for (; at < end; at += 3 * quarter, root += ROOT_BYTES) {
    const stop = at + quarter;
    do {
      const b = at + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const aRe0 = v128.load(at);
      const aRe1 = v128.load(at, 16);
      const aIm0 = v128.load(at + half);
      const aIm1 = v128.load(at + half, 16);
      const cRe0 = v128.load(c);
      const cRe1 = v128.load(c, 16);
      const cIm0 = v128.load(c + half);
      const cIm1 = v128.load(c + half, 16);
      const cos2 = v128.load64_splat(root, 16);
      const sin2 = v128.load64_splat(root, 24);
      const cR0 = inline.always(differenceOfProducts(cRe0, cos2, cIm0, sin2));
      const cR1 = inline.always(differenceOfProducts(cRe1, cos2, cIm1, sin2));
      const cI0 = inline.always(sumOfProducts(cRe0, sin2, cIm0, cos2));
      const cI1 = inline.always(sumOfProducts(cRe1, sin2, cIm1, cos2));
      const bRe0 = v128.load(b);
      const bRe1 = v128.load(b, 16);
      const bIm0 = v128.load(b + half);
      const bIm1 = v128.load(b + half, 16);
      const cos1 = v128.load64_splat(root, 0);
      const sin1 = v128.load64_splat(root, 8);
      const bR0 = inline.always(differenceOfProducts(bRe0, cos1, bIm0, sin1));
      const bR1 = inline.always(differenceOfProducts(bRe1, cos1, bIm1, sin1));
      const bI0 = inline.always(sumOfProducts(bRe0, sin1, bIm0, cos1));
      const bI1 = inline.always(sumOfProducts(bRe1, sin1, bIm1, cos1));
      const dRe0 = v128.load(d);
      const dRe1 = v128.load(d, 16);
      const dIm0 = v128.load(d + half);
      const dIm1 = v128.load(d + half, 16);
      const cos3 = v128.load64_splat(root, 32);
      const sin3 = v128.load64_splat(root, 40);
      const dR0 = inline.always(differenceOfProducts(dRe0, cos3, dIm0, sin3));
      const dR1 = inline.always(differenceOfProducts(dRe1, cos3, dIm1, sin3));
      const dI0 = inline.always(sumOfProducts(dRe0, sin3, dIm0, cos3));
      const dI1 = inline.always(sumOfProducts(dRe1, sin3, dIm1, cos3));
      const evenReS0 = f64x2.add(aRe0, cR0);
      const evenReS1 = f64x2.add(aRe1, cR1);
      const evenReD0 = f64x2.sub(aRe0, cR0);
      const evenReD1 = f64x2.sub(aRe1, cR1);
      const evenImS0 = f64x2.add(aIm0, cI0);
      const evenImS1 = f64x2.add(aIm1, cI1);
      const evenImD0 = f64x2.sub(aIm0, cI0);
      const evenImD1 = f64x2.sub(aIm1, cI1);
      const oddReS0 = f64x2.add(bR0, dR0);
      const oddReS1 = f64x2.add(bR1, dR1);
      const oddReD0 = f64x2.sub(bR0, dR0);
      const oddReD1 = f64x2.sub(bR1, dR1);
      const oddImS0 = f64x2.add(bI0, dI0);
      const oddImS1 = f64x2.add(bI1, dI1);
      const oddImD0 = f64x2.sub(bI0, dI0);
      const oddImD1 = f64x2.sub(bI1, dI1);
      inline.always(storeBoth(at, f64x2.add(evenReS0, oddReS0), f64x2.add(evenReS1, oddReS1)));
      inline.always(storeBoth(c, f64x2.sub(evenReS0, oddReS0), f64x2.sub(evenReS1, oddReS1)));
      inline.always(storeBoth(at + half, f64x2.add(evenImS0, oddImS0), f64x2.add(evenImS1, oddImS1)));
      inline.always(storeBoth(c + half, f64x2.sub(evenImS0, oddImS0), f64x2.sub(evenImS1, oddImS1)));
      inline.always(storeBoth(b, f64x2.sub(evenReD0, oddImD0), f64x2.sub(evenReD1, oddImD1)));
      inline.always(storeBoth(d, f64x2.add(evenReD0, oddImD0), f64x2.add(evenReD1, oddImD1)));
      inline.always(storeBoth(b + half, f64x2.add(evenImD0, oddReD0), f64x2.add(evenImD1, oddReD1)));
      inline.always(storeBoth(d + half, f64x2.sub(evenImD0, oddReD0), f64x2.sub(evenImD1, oddReD1)));
    } while ((at += 32) < stop);
  }
}

/** Undoes `splitBlocks`, but for a factor of 4. */
function joinBlocks(at: usize, end: usize, half: usize, quarter: usize, root: usize): void {
  for (; at < end; at += 3 * quarter, root += ROOT_BYTES) {
    const stop = at + quarter;
    do {
      const b = at + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const aRe0 = v128.load(at);
      const aRe1 = v128.load(at, 16);
      const aIm0 = v128.load(at + half);
      const aIm1 = v128.load(at + half, 16);
      const cRe0 = v128.load(c);
      const cRe1 = v128.load(c, 16);
      const cIm0 = v128.load(c + half);
      const cIm1 = v128.load(c + half, 16);
      const bRe0 = v128.load(b);
      const bRe1 = v128.load(b, 16);
      const bIm0 = v128.load(b + half);
      const bIm1 = v128.load(b + half, 16);
      const dRe0 = v128.load(d);
      const dRe1 = v128.load(d, 16);
      const dIm0 = v128.load(d + half);
      const dIm1 = v128.load(d + half, 16);
      const evenReS0 = f64x2.add(aRe0, cRe0);
      const evenReS1 = f64x2.add(aRe1, cRe1);
      const evenReD0 = f64x2.sub(aRe0, cRe0);
      const evenReD1 = f64x2.sub(aRe1, cRe1);
      const evenImS0 = f64x2.add(aIm0, cIm0);
      const evenImS1 = f64x2.add(aIm1, cIm1);
      const evenImD0 = f64x2.sub(aIm0, cIm0);
      const evenImD1 = f64x2.sub(aIm1, cIm1);
      const oddReS0 = f64x2.add(bRe0, dRe0);
      const oddReS1 = f64x2.add(bRe1, dRe1);
      const oddReD0 = f64x2.sub(bRe0, dRe0);
      const oddReD1 = f64x2.sub(bRe1, dRe1);
      const oddImS0 = f64x2.add(bIm0, dIm0);
      const oddImS1 = f64x2.add(bIm1, dIm1);
      const oddImD0 = f64x2.sub(bIm0, dIm0);
      const oddImD1 = f64x2.sub(bIm1, dIm1);
      inline.always(storeBoth(at, f64x2.add(evenReS0, oddReS0), f64x2.add(evenReS1, oddReS1)));
      inline.always(storeBoth(at + half, f64x2.add(evenImS0, oddImS0), f64x2.add(evenImS1, oddImS1)));
      const cos2 = v128.load64_splat(root, 16);
      const sin2 = v128.load64_splat(root, 24);
      const cR0 = f64x2.sub(evenReS0, oddReS0);
      const cR1 = f64x2.sub(evenReS1, oddReS1);
      const cI0 = f64x2.sub(evenImS0, oddImS0);
      const cI1 = f64x2.sub(evenImS1, oddImS1);
      inline.always(
        storeBoth(
          c,
          inline.always(sumOfProducts(cR0, cos2, cI0, sin2)),
          inline.always(sumOfProducts(cR1, cos2, cI1, sin2)),
        ),
      );
      inline.always(
        storeBoth(
          c + half,
          inline.always(differenceOfProducts(cI0, cos2, cR0, sin2)),
          inline.always(differenceOfProducts(cI1, cos2, cR1, sin2)),
        ),
      );
      const cos1 = v128.load64_splat(root, 0);
      const sin1 = v128.load64_splat(root, 8);
      const bR0 = f64x2.add(evenReD0, oddImD0);
      const bR1 = f64x2.add(evenReD1, oddImD1);
      const bI0 = f64x2.sub(evenImD0, oddReD0);
      const bI1 = f64x2.sub(evenImD1, oddReD1);
      inline.always(
        storeBoth(
          b,
          inline.always(sumOfProducts(bR0, cos1, bI0, sin1)),
          inline.always(sumOfProducts(bR1, cos1, bI1, sin1)),
        ),
      );
      inline.always(
        storeBoth(
          b + half,
          inline.always(differenceOfProducts(bI0, cos1, bR0, sin1)),
          inline.always(differenceOfProducts(bI1, cos1, bR1, sin1)),
        ),
      );
      const cos3 = v128.load64_splat(root, 32);
      const sin3 = v128.load64_splat(root, 40);
      const dR0 = f64x2.sub(evenReD0, oddImD0);
      const dR1 = f64x2.sub(evenReD1, oddImD1);
      const dI0 = f64x2.add(evenImD0, oddReD0);
      const dI1 = f64x2.add(evenImD1, oddReD1);
      inline.always(
        storeBoth(
          d,
          inline.always(sumOfProducts(dR0, cos3, dI0, sin3)),
          inline.always(sumOfProducts(dR1, cos3, dI1, sin3)),
        ),
      );
      inline.always(
        storeBoth(
          d + half,
          inline.always(differenceOfProducts(dI0, cos3, dR0, sin3)),
          inline.always(differenceOfProducts(dI1, cos3, dR1, sin3)),
        ),
      );
    } while ((at += 32) < stop);
  }
}

function multiplyLeaves(at: usize, end: usize, half: usize, gains: usize): void {
  for (; at < end; at += LEAF_BYTES, gains += GAIN_BYTES) {
    const re0 = v128.load64_splat(at, 0);
    const im0 = v128.load64_splat(at + half, 0);
    const g0Re0 = v128.load(gains, 24);
    const g0Re1 = v128.load(gains, 40);
    const g0Im0 = v128.load(gains, 80);
    const g0Im1 = v128.load(gains, 96);
    const p0Re0 = inline.always(differenceOfProducts(re0, g0Re0, im0, g0Im0));
    const p0Re1 = inline.always(differenceOfProducts(re0, g0Re1, im0, g0Im1));
    const p0Im0 = inline.always(sumOfProducts(re0, g0Im0, im0, g0Re0));
    const p0Im1 = inline.always(sumOfProducts(re0, g0Im1, im0, g0Re1));
    const re1 = v128.load64_splat(at, 8);
    const im1 = v128.load64_splat(at + half, 8);
    const g1Re0 = v128.load(gains, 16);
    const g1Re1 = v128.load(gains, 32);
    const g1Im0 = v128.load(gains, 72);
    const g1Im1 = v128.load(gains, 88);
    const p1Re0 = inline.always(differenceOfProducts(re1, g1Re0, im1, g1Im0));
    const p1Re1 = inline.always(differenceOfProducts(re1, g1Re1, im1, g1Im1));
    const p1Im0 = inline.always(sumOfProducts(re1, g1Im0, im1, g1Re0));
    const p1Im1 = inline.always(sumOfProducts(re1, g1Im1, im1, g1Re1));
    const re2 = v128.load64_splat(at, 16);
    const im2 = v128.load64_splat(at + half, 16);
    const g2Re0 = v128.load(gains, 8);
    const g2Re1 = v128.load(gains, 24);
    const g2Im0 = v128.load(gains, 64);
    const g2Im1 = v128.load(gains, 80);
    const p2Re0 = inline.always(differenceOfProducts(re2, g2Re0, im2, g2Im0));
    const p2Re1 = inline.always(differenceOfProducts(re2, g2Re1, im2, g2Im1));
    const p2Im0 = inline.always(sumOfProducts(re2, g2Im0, im2, g2Re0));
    const p2Im1 = inline.always(sumOfProducts(re2, g2Im1, im2, g2Re1));
    const re3 = v128.load64_splat(at, 24);
    const im3 = v128.load64_splat(at + half, 24);
    const g3Re0 = v128.load(gains, 0);
    const g3Re1 = v128.load(gains, 16);
    const g3Im0 = v128.load(gains, 56);
    const g3Im1 = v128.load(gains, 72);
    const p3Re0 = inline.always(differenceOfProducts(re3, g3Re0, im3, g3Im0));
    const p3Re1 = inline.always(differenceOfProducts(re3, g3Re1, im3, g3Im1));
    const p3Im0 = inline.always(sumOfProducts(re3, g3Im0, im3, g3Re0));
    const p3Im1 = inline.always(sumOfProducts(re3, g3Im1, im3, g3Re1));
    inline.always(
      storeBoth(
        at,
        f64x2.add(f64x2.add(p0Re0, p1Re0), f64x2.add(p2Re0, p3Re0)),
        f64x2.add(f64x2.add(p0Re1, p1Re1), f64x2.add(p2Re1, p3Re1)),
      ),
    );
    inline.always(
      storeBoth(
        at + half,
        f64x2.add(f64x2.add(p0Im0, p1Im0), f64x2.add(p2Im0, p3Im0)),
        f64x2.add(f64x2.add(p0Im1, p1Im1), f64x2.add(p2Im1, p3Im1)),
      ),
    );
  }
}

/** Splits one block down to its leaves. With `gains`, multiplies them and joins them again, while they are in the cache. */
function convolveBlock(at: usize, bytes: usize, half: usize, roots: usize, block: usize, gains: usize): void {
  const end = at + bytes;
  if (bytes > CACHED_BYTES) {
    const quarter = bytes >> 2;
    splitBlocks(at, end, half, quarter, roots + ROOT_BYTES * block);
    for (let k: usize = 0; k < 4; k++) {
      const itsGains = gains ? gains + ((k * quarter) / LEAF_BYTES) * GAIN_BYTES : 0;
      convolveBlock(at + k * quarter, quarter, half, roots, 4 * block + 1 + k, itsGains);
    }
    if (gains) joinBlocks(at, end, half, quarter, roots + ROOT_BYTES * block);
    return;
  }
  for (let quarter = bytes >> 2; quarter >= LEAF_BYTES; quarter >>= 2, block = 4 * block + 1)
    splitBlocks(at, end, half, quarter, roots + ROOT_BYTES * block);
  if (!gains) return;
  multiplyLeaves(at, end, half, gains);
  for (let quarter = LEAF_BYTES; quarter < bytes; quarter <<= 2) {
    block = (block - 1) >> 2;
    joinBlocks(at, end, half, quarter, roots + ROOT_BYTES * block);
  }
}

/** `size` is 8 times a power of 4. With 0 for `gains`, leaves the samples split, which is how a filter's gains begin. */
export function convolve(samples: usize, size: i32, roots: usize, gains: usize): void {
  const half = (<usize>size) << 2;
  convolveBlock(samples, half, half, roots, 0, gains);
}
