/**
 * How far to lean towards one wall. The matched walls' difference D holds no music, so S + lean·D keeps the music
 * at any lean, and has least noise at -E[S·D*] / E[|D|²]. Music makes that estimate rough, so it is made in stages,
 * from broad to narrow, and each stage moves the lean only as far as its evidence is beyond chance.
 */
import { SUMS } from "../../wall-sizes";

/** How many variances of its estimate a move must exceed. Neighbouring bins and frames are not independent. */
const DOUBT: f32 = 7;
/** The walls' responses differ by about this share, which leaves music in D. Leaning would only turn that down. */
const MISMATCH: f32 = 0.04;

/** The move that the bands from `from` to `to` call for together, each weighted by its precision. */
function moveFor(leans: usize, sums: usize, from: i32, to: i32): v128 {
  let slopes = f32x4.splat(0);
  let precision = f32x4.splat(1e-12);
  for (let band = from; band < to; band++) {
    const at = sums + 16 * SUMS * band;
    const lean = v128.load(leans + 16 * band);
    const power = v128.load(at, 32);
    const slope = f32x4.add(v128.load(at, 16), f32x4.mul(lean, power));
    const left = f32x4.add(v128.load(at), f32x4.mul(lean, f32x4.add(v128.load(at, 16), slope)));
    const spreadSlope = f32x4.add(v128.load(at, 64), f32x4.mul(lean, v128.load(at, 80)));
    const spread = f32x4.add(v128.load(at, 48), f32x4.mul(lean, f32x4.add(v128.load(at, 64), spreadSlope)));
    // No noise calls for a lean beyond one wall alone, so evidence for one is music too.
    const beyond = f32x4.mul(f32x4.sub(f32x4.abs(v128.load(at, 16)), power), f32x4.splat(2));
    const leak = f32x4.pmax(f32x4.mul(left, f32x4.splat(MISMATCH)), beyond);
    const variance = f32x4.add(f32x4.mul(f32x4.abs(spread), f32x4.splat(0.5)), f32x4.mul(leak, leak));
    const weight = f32x4.div(power, f32x4.add(variance, f32x4.splat(1e-12)));
    slopes = f32x4.add(slopes, f32x4.mul(weight, slope));
    precision = f32x4.add(precision, f32x4.mul(weight, power));
  }
  const move = f32x4.neg(f32x4.div(slopes, precision));
  const surety = f32x4.add(f32x4.mul(f32x4.mul(move, move), precision), f32x4.splat(1e-12));
  const chance = f32x4.pmin(f32x4.splat(1), f32x4.div(f32x4.splat(DOUBT), surety));
  return f32x4.mul(move, f32x4.sub(f32x4.splat(1), f32x4.mul(chance, chance)));
}

function moveBands(leans: usize, from: i32, to: i32, move: v128): void {
  for (let at = leans + 16 * from; at < leans + 16 * to; at += 16)
    v128.store(at, f32x4.pmax(f32x4.splat(-1), f32x4.pmin(f32x4.splat(1), f32x4.add(v128.load(at), move))));
}

/**
 * Moves a vector of leans for each band but the first, which holds the rumble. A band's move is handed on to those
 * below it, where music hides the evidence.
 */
export function refineLeans(leans: usize, sums: usize, bands: i32): void {
  moveBands(leans, 1, bands, moveFor(leans, sums, 1, bands));
  for (let top = bands - 1; top > 1; top--) moveBands(leans, 1, top, moveFor(leans, sums, 1, top));
  for (let band = 1; band < bands; band++)
    moveBands(leans, band, band + 1, moveFor(leans, sums, band, band + 1));
}
