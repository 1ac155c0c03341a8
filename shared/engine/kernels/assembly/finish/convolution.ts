/**
 * Real convolution modulo x^size + 1, in place (Crandall's right-angle convolution). The two halves of the samples are
 * the real and imaginary parts of a polynomial modulo x^(size/2) - i. Each pass splits a block modulo x^4n - r⁴ into
 * four, modulo x^n - r·i^k, until four terms are left. So nothing is reordered, and a block has one root for all its lanes.
 *
 * Blocks are numbered as a heap: n has the parts 4n + 1 to 4n + 4. `roots` holds r, r² and r³ for each.
 */
import {
  differenceOfProducts,
  joinBlocks,
  ROOT_BYTES,
  splitBlocks,
  storeBoth,
  sumOfProducts,
} from "./butterflies";

/** Of a block's real parts: four terms, and as many as stay in the first cache. */
const LEAF_BYTES: usize = 32;
const CACHED_BYTES: usize = 8192;
/** A leaf's gains are seven real parts and seven imaginary ones. */
const GAIN_BYTES: usize = 112;

/** Multiplies each leaf's four terms by its Toeplitz matrix, whose columns are windows on the seven gains. */
function multiplyLeaves(at: usize, end: usize, half: usize, gains: usize): void {
  for (; at < end; at += LEAF_BYTES, gains += GAIN_BYTES) {
    let re0 = f64x2.splat(0);
    let re1 = re0;
    let im0 = re0;
    let im1 = re0;
    let term = at;
    let column = gains + 24;
    do {
      const re = v128.load64_splat(term);
      const im = v128.load64_splat(term + half);
      const gainRe0 = v128.load(column);
      const gainRe1 = v128.load(column, 16);
      const gainIm0 = v128.load(column, 56);
      const gainIm1 = v128.load(column, 72);
      re0 = f64x2.add(re0, inline.always(differenceOfProducts(re, gainRe0, im, gainIm0)));
      re1 = f64x2.add(re1, inline.always(differenceOfProducts(re, gainRe1, im, gainIm1)));
      im0 = f64x2.add(im0, inline.always(sumOfProducts(re, gainIm0, im, gainRe0)));
      im1 = f64x2.add(im1, inline.always(sumOfProducts(re, gainIm1, im, gainRe1)));
      column -= 8;
    } while ((term += 8) < at + LEAF_BYTES);
    inline.always(storeBoth(at, re0, re1));
    inline.always(storeBoth(at + half, im0, im1));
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
