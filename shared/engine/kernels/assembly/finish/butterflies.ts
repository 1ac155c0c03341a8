/**
 * The passes of `convolution.ts`. Every step is written twice, for two neighbouring vectors that are stored together,
 * which lets V8 join them. A name's 0 or 1 says which it is.
 */

/** A block's r, r² and r³, each as its cosine and sine. */
export const ROOT_BYTES: usize = 48;

/** a·b + c·d */
export function sumOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a·b - c·d */
export function differenceOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

export function storeBoth(to: usize, first: v128, second: v128): void {
  v128.store(to, second, 16);
  v128.store(to, first);
}

/** Splits each block, of 4·`quarter` bytes, from `at` to `end`. Imaginary parts lie `half` bytes after the real ones. */
export function splitBlocks(at: usize, end: usize, half: usize, quarter: usize, root: usize): void {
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
      const cTurnedRe0 = inline.always(differenceOfProducts(cRe0, cos2, cIm0, sin2));
      const cTurnedRe1 = inline.always(differenceOfProducts(cRe1, cos2, cIm1, sin2));
      const cTurnedIm0 = inline.always(sumOfProducts(cRe0, sin2, cIm0, cos2));
      const cTurnedIm1 = inline.always(sumOfProducts(cRe1, sin2, cIm1, cos2));
      const bRe0 = v128.load(b);
      const bRe1 = v128.load(b, 16);
      const bIm0 = v128.load(b + half);
      const bIm1 = v128.load(b + half, 16);
      const cos1 = v128.load64_splat(root, 0);
      const sin1 = v128.load64_splat(root, 8);
      const bTurnedRe0 = inline.always(differenceOfProducts(bRe0, cos1, bIm0, sin1));
      const bTurnedRe1 = inline.always(differenceOfProducts(bRe1, cos1, bIm1, sin1));
      const bTurnedIm0 = inline.always(sumOfProducts(bRe0, sin1, bIm0, cos1));
      const bTurnedIm1 = inline.always(sumOfProducts(bRe1, sin1, bIm1, cos1));
      const dRe0 = v128.load(d);
      const dRe1 = v128.load(d, 16);
      const dIm0 = v128.load(d + half);
      const dIm1 = v128.load(d + half, 16);
      const cos3 = v128.load64_splat(root, 32);
      const sin3 = v128.load64_splat(root, 40);
      const dTurnedRe0 = inline.always(differenceOfProducts(dRe0, cos3, dIm0, sin3));
      const dTurnedRe1 = inline.always(differenceOfProducts(dRe1, cos3, dIm1, sin3));
      const dTurnedIm0 = inline.always(sumOfProducts(dRe0, sin3, dIm0, cos3));
      const dTurnedIm1 = inline.always(sumOfProducts(dRe1, sin3, dIm1, cos3));
      const evenSumRe0 = f64x2.add(aRe0, cTurnedRe0);
      const evenSumRe1 = f64x2.add(aRe1, cTurnedRe1);
      const evenRe0 = f64x2.sub(aRe0, cTurnedRe0);
      const evenRe1 = f64x2.sub(aRe1, cTurnedRe1);
      const evenSumIm0 = f64x2.add(aIm0, cTurnedIm0);
      const evenSumIm1 = f64x2.add(aIm1, cTurnedIm1);
      const evenIm0 = f64x2.sub(aIm0, cTurnedIm0);
      const evenIm1 = f64x2.sub(aIm1, cTurnedIm1);
      const oddSumRe0 = f64x2.add(bTurnedRe0, dTurnedRe0);
      const oddSumRe1 = f64x2.add(bTurnedRe1, dTurnedRe1);
      const oddRe0 = f64x2.sub(bTurnedRe0, dTurnedRe0);
      const oddRe1 = f64x2.sub(bTurnedRe1, dTurnedRe1);
      const oddSumIm0 = f64x2.add(bTurnedIm0, dTurnedIm0);
      const oddSumIm1 = f64x2.add(bTurnedIm1, dTurnedIm1);
      const oddIm0 = f64x2.sub(bTurnedIm0, dTurnedIm0);
      const oddIm1 = f64x2.sub(bTurnedIm1, dTurnedIm1);
      inline.always(storeBoth(at, f64x2.add(evenSumRe0, oddSumRe0), f64x2.add(evenSumRe1, oddSumRe1)));
      inline.always(storeBoth(c, f64x2.sub(evenSumRe0, oddSumRe0), f64x2.sub(evenSumRe1, oddSumRe1)));
      inline.always(storeBoth(at + half, f64x2.add(evenSumIm0, oddSumIm0), f64x2.add(evenSumIm1, oddSumIm1)));
      inline.always(storeBoth(c + half, f64x2.sub(evenSumIm0, oddSumIm0), f64x2.sub(evenSumIm1, oddSumIm1)));
      inline.always(storeBoth(b, f64x2.sub(evenRe0, oddIm0), f64x2.sub(evenRe1, oddIm1)));
      inline.always(storeBoth(d, f64x2.add(evenRe0, oddIm0), f64x2.add(evenRe1, oddIm1)));
      inline.always(storeBoth(b + half, f64x2.add(evenIm0, oddRe0), f64x2.add(evenIm1, oddRe1)));
      inline.always(storeBoth(d + half, f64x2.sub(evenIm0, oddRe0), f64x2.sub(evenIm1, oddRe1)));
    } while ((at += 32) < stop);
  }
}

/** Undoes `splitBlocks`, but for a factor of 4. */
export function joinBlocks(at: usize, end: usize, half: usize, quarter: usize, root: usize): void {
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
      const evenSumRe0 = f64x2.add(aRe0, cRe0);
      const evenSumRe1 = f64x2.add(aRe1, cRe1);
      const evenRe0 = f64x2.sub(aRe0, cRe0);
      const evenRe1 = f64x2.sub(aRe1, cRe1);
      const evenSumIm0 = f64x2.add(aIm0, cIm0);
      const evenSumIm1 = f64x2.add(aIm1, cIm1);
      const evenIm0 = f64x2.sub(aIm0, cIm0);
      const evenIm1 = f64x2.sub(aIm1, cIm1);
      const oddSumRe0 = f64x2.add(bRe0, dRe0);
      const oddSumRe1 = f64x2.add(bRe1, dRe1);
      const oddRe0 = f64x2.sub(bRe0, dRe0);
      const oddRe1 = f64x2.sub(bRe1, dRe1);
      const oddSumIm0 = f64x2.add(bIm0, dIm0);
      const oddSumIm1 = f64x2.add(bIm1, dIm1);
      const oddIm0 = f64x2.sub(bIm0, dIm0);
      const oddIm1 = f64x2.sub(bIm1, dIm1);
      inline.always(storeBoth(at, f64x2.add(evenSumRe0, oddSumRe0), f64x2.add(evenSumRe1, oddSumRe1)));
      inline.always(storeBoth(at + half, f64x2.add(evenSumIm0, oddSumIm0), f64x2.add(evenSumIm1, oddSumIm1)));
      const cos2 = v128.load64_splat(root, 16);
      const sin2 = v128.load64_splat(root, 24);
      const cTurnedRe0 = f64x2.sub(evenSumRe0, oddSumRe0);
      const cTurnedRe1 = f64x2.sub(evenSumRe1, oddSumRe1);
      const cTurnedIm0 = f64x2.sub(evenSumIm0, oddSumIm0);
      const cTurnedIm1 = f64x2.sub(evenSumIm1, oddSumIm1);
      inline.always(
        storeBoth(
          c,
          inline.always(sumOfProducts(cTurnedRe0, cos2, cTurnedIm0, sin2)),
          inline.always(sumOfProducts(cTurnedRe1, cos2, cTurnedIm1, sin2)),
        ),
      );
      inline.always(
        storeBoth(
          c + half,
          inline.always(differenceOfProducts(cTurnedIm0, cos2, cTurnedRe0, sin2)),
          inline.always(differenceOfProducts(cTurnedIm1, cos2, cTurnedRe1, sin2)),
        ),
      );
      const cos1 = v128.load64_splat(root, 0);
      const sin1 = v128.load64_splat(root, 8);
      const bTurnedRe0 = f64x2.add(evenRe0, oddIm0);
      const bTurnedRe1 = f64x2.add(evenRe1, oddIm1);
      const bTurnedIm0 = f64x2.sub(evenIm0, oddRe0);
      const bTurnedIm1 = f64x2.sub(evenIm1, oddRe1);
      inline.always(
        storeBoth(
          b,
          inline.always(sumOfProducts(bTurnedRe0, cos1, bTurnedIm0, sin1)),
          inline.always(sumOfProducts(bTurnedRe1, cos1, bTurnedIm1, sin1)),
        ),
      );
      inline.always(
        storeBoth(
          b + half,
          inline.always(differenceOfProducts(bTurnedIm0, cos1, bTurnedRe0, sin1)),
          inline.always(differenceOfProducts(bTurnedIm1, cos1, bTurnedRe1, sin1)),
        ),
      );
      const cos3 = v128.load64_splat(root, 32);
      const sin3 = v128.load64_splat(root, 40);
      const dTurnedRe0 = f64x2.sub(evenRe0, oddIm0);
      const dTurnedRe1 = f64x2.sub(evenRe1, oddIm1);
      const dTurnedIm0 = f64x2.add(evenIm0, oddRe0);
      const dTurnedIm1 = f64x2.add(evenIm1, oddRe1);
      inline.always(
        storeBoth(
          d,
          inline.always(sumOfProducts(dTurnedRe0, cos3, dTurnedIm0, sin3)),
          inline.always(sumOfProducts(dTurnedRe1, cos3, dTurnedIm1, sin3)),
        ),
      );
      inline.always(
        storeBoth(
          d + half,
          inline.always(differenceOfProducts(dTurnedIm0, cos3, dTurnedRe0, sin3)),
          inline.always(differenceOfProducts(dTurnedIm1, cos3, dTurnedRe1, sin3)),
        ),
      );
    } while ((at += 32) < stop);
  }
}
