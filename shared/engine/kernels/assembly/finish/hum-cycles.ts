/** Between samples and a grid of cells that follows the hum's phase, by cubic B-splines. */
import { CELLS, HOP_CYCLES, READING_HOPS } from "../../hum-sizes";
import { allocate } from "../memory/arena";

const HOP_CELLS = CELLS * HOP_CYCLES;

/** Positions within a hop are whole numbers, with this many bits for the fraction of a cell. */
const FRACTION_BITS = 20;
const CELL: i32 = 1 << FRACTION_BITS;

/** Six times the weights of the four cells about a point, as coefficients of u³, u², u and 1. */
const SPLINE = memory.data<f32>([-1, 3, -3, 1, 3, -6, 3, 0, -3, 0, 3, 0, 1, 4, 1, 0], 16);

function splineAt(u: v128): v128 {
  const high = f32x4.add(f32x4.mul(v128.load(SPLINE), u), v128.load(SPLINE, 16));
  return f32x4.add(f32x4.mul(f32x4.add(f32x4.mul(high, u), v128.load(SPLINE, 32)), u), v128.load(SPLINE, 48));
}

function splineAtPosition(position: i32): v128 {
  const fraction = f32x4.convert_i32x4_s(i32x4.splat(position & (CELL - 1)));
  return inline.always(splineAt(f32x4.mul(fraction, f32x4.splat(1 / <f32>CELL))));
}

/** Adds the hop from `from` to `to` to HOP_CELLS + 3 singles, which begin one cell before it. The weights sum to 1. */
export function spreadHop(cells: usize, x: usize, length: i32, from: f64, to: f64, shares: usize): void {
  const exactStep = (<f64>HOP_CELLS * CELL) / (to - from);
  const step = <i32>exactStep;
  const end = min(length, <i32>ceil(to));
  let n = max(0, <i32>ceil(from));
  memory.fill(shares, 0, 16 * (HOP_CELLS + 1));
  for (let position = <i32>((<f64>n - from) * exactStep); n < end; n++, position += step) {
    const share = shares + 16 * (position >> FRACTION_BITS);
    const value = f32x4.demote_f64x2_zero(v128.load64_zero(x + 8 * n));
    const spread = f32x4.mul(
      inline.always(splineAtPosition(position)),
      v128.shuffle<f32>(value, value, 0, 0, 0, 0),
    );
    v128.store(share, f32x4.add(v128.load(share), spread));
  }
  const scale = f32x4.splat(<f32>(1 / (6 * (to - from))));
  // Four passes, so that no load waits for a store that it overlaps.
  for (let first = 0; first < 4; first++) {
    for (let cell = first; cell <= HOP_CELLS; cell += 4) {
      const at = cells + 4 * cell;
      v128.store(at, f32x4.add(v128.load(at), f32x4.mul(scale, v128.load(shares + 16 * cell))));
    }
  }
}

/** The cubic B-spline over READING_HOPS hops, as singles. */
export function readingWindow(): usize {
  const window = allocate(4 * READING_HOPS * HOP_CELLS);
  for (let cell = 0; cell < HOP_CELLS; cell++) {
    const weights = f32x4.div(splineAt(f32x4.splat(<f32>cell / <f32>HOP_CELLS)), f32x4.splat(6));
    store<f32>(window + 4 * cell, f32x4.extract_lane(weights, 3));
    store<f32>(window + 4 * (cell + HOP_CELLS), f32x4.extract_lane(weights, 2));
    store<f32>(window + 4 * (cell + 2 * HOP_CELLS), f32x4.extract_lane(weights, 1));
    store<f32>(window + 4 * (cell + 3 * HOP_CELLS), f32x4.extract_lane(weights, 0));
  }
  return window;
}

/** Sums the windowed cycles of one reading into CELLS doubles. */
export function foldCycles(cycle: usize, cells: usize, window: usize): void {
  for (let at: usize = 0; at < <usize>(4 * CELLS); at += 16) {
    let sum = f32x4.splat(0);
    for (let p = at; p < <usize>(4 * READING_HOPS * HOP_CELLS); p += 4 * CELLS)
      sum = f32x4.add(sum, f32x4.mul(v128.load(cells + p), v128.load(window + p)));
    v128.store(cycle + 2 * at, f64x2.promote_low_f32x4(sum));
    v128.store(cycle + 2 * at, f64x2.promote_low_f32x4(v128.shuffle<f64>(sum, sum, 1, 1)), 16);
  }
}

/**
 * Writes a waveform that passes from `early` to `late`, each a sixth of one cycle's CELLS + 3 singles.
 * x[0] is frame `first`. The hop spans the frames `from` to `to`, and the shares `blend` to `blend + blendStep` of the passage.
 */
export function drawHop(
  x: usize,
  length: i32,
  first: f64,
  from: f64,
  to: f64,
  early: usize,
  late: usize,
  blend: f32,
  blendStep: f32,
): void {
  const exactStep = (<f64>HOP_CELLS * CELL) / (to - from);
  const step = <i32>exactStep;
  const blendPerPosition = f32x4.splat(blendStep / (<f32>HOP_CELLS * <f32>CELL));
  const end = <i32>min(<f64>length, ceil(to) - first);
  const own = <i32>(ceil(from) - first);
  let n = max(0, own);
  for (
    let position = <i32>((ceil(from) - from) * exactStep) + (n - own) * step;
    n < end;
    n++, position += step
  ) {
    const cell: i32 = 4 * ((position >> FRACTION_BITS) & (CELLS - 1));
    const before = v128.load(early + cell);
    const share = f32x4.add(
      f32x4.splat(blend),
      f32x4.mul(blendPerPosition, f32x4.convert_i32x4_s(i32x4.splat(position))),
    );
    const values = f32x4.add(before, f32x4.mul(share, f32x4.sub(v128.load(late + cell), before)));
    let terms = f32x4.mul(values, inline.always(splineAtPosition(position)));
    terms = f32x4.add(terms, v128.shuffle<f32>(terms, terms, 2, 3, 0, 1));
    terms = f32x4.add(terms, v128.shuffle<f32>(terms, terms, 1, 0, 3, 2));
    v128.store64_lane(x + 8 * n, f64x2.promote_low_f32x4(terms), 0);
  }
}
