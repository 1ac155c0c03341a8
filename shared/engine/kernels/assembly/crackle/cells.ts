/** What the network sees of each cell: the energies of every band, of what was taken from it, and of the other wall. */
import {
  AGREEMENT,
  APART_LEVEL,
  BANDS,
  CELLS_A_HOP,
  FEATURES,
  HIGH_SIZE,
  LANES,
  LEVEL,
  LOW_BANDS,
  MOMENT_LEVEL,
  MOMENTS,
  ONE,
  PARTNER_LEVEL,
  REMOVED_LEVEL,
  REMOVED_MOMENT_LEVEL,
} from "../../crackle-sizes";
import { allocate, reserve } from "../memory/arena";
import { record, Singles } from "../memory/records";
import { firstMoment, point, sizeOf } from "./bank";
import { takeLogs } from "./exponentials";
import { mulAdd, scatterShorts, term, vector } from "./lanes";
import { Wall } from "./wall";

/** An energy far below the music's is none. Its log is about -3, which the levels of what was taken add back. */
const LEAST_ENERGY: f32 = 0.05;
const NOTHING_LEVEL: f32 = 3;
/** The features' scale; and 1.5·2²³, whose sum with a number holds it in its low bits, rounded. */
const TERMS = memory.data<f32>([0.3 * <f32>ONE, 12582912]);
const ROW_BYTES = 2 * FEATURES;
const HOP_BYTES = ROW_BYTES * CELLS_A_HOP;
const HIGH_MOMENTS = HIGH_SIZE / 2;
/** A moment has four energies: its own, the taken, their product, and its distance from the other wall. */
const ENERGIES = 4;
/** A cell has the levels of the first, second and last, and each of its moments those of the first and last. */
const CELL_LEVELS = 3;
const MOMENT_LEVELS = 2;

/** Into the same cell's row in each of four hops. */
function put(row: usize, feature: i32, value: v128): void {
  inline.always(scatterShorts(row + 2 * feature, HOP_BYTES, mulAdd(value, term(TERMS, 0), term(TERMS, 1))));
}

function firstRow(wall: Wall, group: i32): usize {
  return wall.features + LANES * group * HOP_BYTES;
}

function measureMoments(
  out: usize,
  count: i32,
  own: usize,
  taken: usize,
  other: usize,
  coherence: v128,
): void {
  for (let i: usize = 0; i < (<usize>count) << 5; i += 32, out += 16 * ENERGIES) {
    const ownRe = v128.load(own + i);
    const ownIm = v128.load(own + i, 16);
    const takenRe = v128.load(taken + i);
    const takenIm = v128.load(taken + i, 16);
    const re = f32x4.sub(ownRe, f32x4.mul(coherence, v128.load(other + i)));
    const im = f32x4.sub(ownIm, f32x4.mul(coherence, v128.load(other + i, 16)));
    v128.store(out, mulAdd(ownRe, ownRe, f32x4.mul(ownIm, ownIm)));
    v128.store(out, mulAdd(takenRe, takenRe, f32x4.mul(takenIm, takenIm)), 16);
    v128.store(out, mulAdd(ownRe, takenRe, f32x4.mul(ownIm, takenIm)), 32);
    v128.store(out, mulAdd(re, re, f32x4.mul(im, im)), 48);
  }
}

/** Adds to each frame's first half the second half of the frame before. `carried` holds the last group's. */
function overlap(energies: usize, carried: usize, bytes: usize): void {
  for (const end = energies + bytes; energies < end; energies += 16, carried += 16) {
    const second = v128.load(energies + bytes);
    const earlier = v128.shuffle<f32>(v128.load(carried), second, 3, 4, 5, 6);
    v128.store(carried, second);
    v128.store(energies, f32x4.add(v128.load(energies), earlier));
  }
}

/** Takes the groups in order. */
@unmanaged
export class Cells {
  /** The network's: four for each band. */
  private slopes!: Singles;
  private carried!: usize;
  private energies!: usize;
  private levels!: usize;
  private sums!: usize;

  static make(slopes: Singles): Cells {
    const cells = record<Cells>();
    cells.slopes = slopes;
    cells.carried = allocate((ENERGIES * MOMENTS) << 3);
    cells.energies = reserve((ENERGIES * HIGH_SIZE) << 4);
    cells.levels = reserve((CELL_LEVELS * CELLS_A_HOP + MOMENT_LEVELS * HIGH_MOMENTS) << 4);
    cells.sums = reserve(HIGH_MOMENTS << 5);
    return cells;
  }

  /** Fills the features and leanings of one group. */
  describe(wall: Wall, partner: Wall, group: i32): void {
    for (let band = 0; band < BANDS; band++) {
      const first = firstMoment(band);
      const own = point(wall.own.of(group), first);
      const taken = point(wall.taken.of(group), first);
      const other = point(partner.own.of(group), first);
      const coherence = v128.load(vector(wall.coherence.of(group), band));
      measureMoments(this.energies, sizeOf(band), own, taken, other, coherence);
      overlap(this.energies, vector(this.carried, (ENERGIES * first) / 2), 8 * ENERGIES * sizeOf(band));
      this.findLevels(firstRow(wall, group), band);
      this.describeBand(wall, partner, group, band);
      if (band >= LOW_BANDS) this.describeMoments(firstRow(wall, group), band - LOW_BANDS);
    }
  }

  /** Also describes how far each cell agrees with what was taken from it. */
  private findLevels(row: usize, band: i32): void {
    const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
    const share = f32x4.splat(1 / <f32>perCell);
    const least = f32x4.splat(LEAST_ENERGY);
    const agreementScale = f32x4.splat(6 / <f32>perCell);
    let at = this.energies;
    let out = this.levels;
    for (let cell = 0; cell < CELLS_A_HOP; cell++, row += ROW_BYTES) {
      const ofCell = out;
      out += 16 * CELL_LEVELS;
      let own = f32x4.splat(0);
      let taken = own;
      let shared = own;
      let apart = own;
      for (
        const end = vector(at, ENERGIES * perCell);
        at < end;
        at += 16 * ENERGIES, out += 16 * MOMENT_LEVELS
      ) {
        own = f32x4.add(own, v128.load(at));
        taken = f32x4.add(taken, v128.load(at, 16));
        shared = f32x4.add(shared, v128.load(at, 32));
        apart = f32x4.add(apart, v128.load(at, 48));
        v128.store(out, f32x4.add(v128.load(at), least));
        v128.store(out, f32x4.add(v128.load(at, 48), least), 16);
      }
      v128.store(ofCell, mulAdd(own, share, least));
      v128.store(ofCell, mulAdd(taken, share, least), 16);
      v128.store(ofCell, mulAdd(apart, share, least), 32);
      const all = mulAdd(f32x4.add(own, taken), share, least);
      inline.always(put(row, AGREEMENT + band, f32x4.div(f32x4.mul(shared, agreementScale), all)));
    }
    takeLogs(this.levels, this.levels, (<i32>(out - this.levels)) >> 4);
  }

  private slope(index: i32, band: i32): v128 {
    return f32x4.splat(<f32>ONE * this.slopes[index * BANDS + band]);
  }

  private describeBand(wall: Wall, partner: Wall, group: i32, band: i32): void {
    const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
    const nothing = f32x4.splat(NOTHING_LEVEL);
    const ofMoment = this.slope(0, band);
    const ofApart = this.slope(1, band);
    const ofOwn = this.slope(2, band);
    const ofTaken = this.slope(3, band);
    const toPartner = partner.features - wall.features;
    let row = firstRow(wall, group);
    let at = this.levels;
    let leaning = vector(wall.leanings.of(group), band * CELLS_A_HOP + firstMoment(band) / 2);
    for (let cell = 0; cell < CELLS_A_HOP; cell++, row += ROW_BYTES) {
      const own = v128.load(at);
      const taken = f32x4.add(v128.load(at, 16), nothing);
      inline.always(put(row, LEVEL + band, own));
      inline.always(put(row, REMOVED_LEVEL + band, taken));
      if (partner !== wall) {
        inline.always(put(row, APART_LEVEL + band, f32x4.sub(v128.load(at, 32), own)));
        inline.always(put(row + toPartner, PARTNER_LEVEL + band, own));
      }
      v128.store(leaning, f32x4.mul(taken, ofTaken));
      at += 16 * CELL_LEVELS;
      leaning += 16;
      const ofCell = f32x4.mul(own, ofOwn);
      for (const end = vector(leaning, perCell); leaning < end; leaning += 16, at += 16 * MOMENT_LEVELS)
        v128.store(leaning, mulAdd(v128.load(at, 16), ofApart, mulAdd(v128.load(at), ofMoment, ofCell)));
    }
  }

  /** Sums a high band's own and taken energies, and describes them after every fourth band. */
  private describeMoments(row: usize, high: i32): void {
    const quarter = f32x4.splat(0.25);
    const least = f32x4.splat(LEAST_ENERGY);
    const nothing = f32x4.splat(NOTHING_LEVEL);
    const sums = this.sums;
    const end = point(sums, HIGH_MOMENTS);
    if ((high & 3) === 0) for (let at = sums; at < end; at += 16) v128.store(at, least);
    for (let at = sums, energies = this.energies; at < end; at += 32, energies += 16 * ENERGIES) {
      v128.store(at, mulAdd(v128.load(energies), quarter, v128.load(at)));
      v128.store(at, mulAdd(v128.load(energies, 16), quarter, v128.load(at, 16)), 16);
    }
    if ((high & 3) !== 3) return;
    takeLogs(sums, sums, 2 * HIGH_MOMENTS);
    for (let moment = 0; moment < HIGH_MOMENTS; moment++) {
      const own = row + ROW_BYTES * (moment >> 2);
      const place = (high & ~3) + (moment & 3);
      inline.always(put(own, MOMENT_LEVEL + place, v128.load(point(sums, moment))));
      inline.always(
        put(own, REMOVED_MOMENT_LEVEL + place, f32x4.add(v128.load(point(sums, moment), 16), nothing)),
      );
    }
  }
}
