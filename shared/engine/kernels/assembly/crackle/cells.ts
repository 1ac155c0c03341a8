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
  PARTNER_LEVEL,
  REMOVED_LEVEL,
  REMOVED_MOMENT_LEVEL,
} from "../../crackle-sizes";
import { Singles, values } from "../memory/records";
import { Bank, firstMoment, point, sizeOf } from "./bank";
import { log, mulAdd, product, scatter, vector } from "./lanes";
import { Wall } from "./wall";

/** An energy far below the music's is none. Its log is about -3, which the levels of what was taken add back. */
const LEAST_ENERGY: f32 = 0.05;
const NOTHING_LEVEL: f32 = 3;
const FEATURE_SCALE: f32 = 0.3;
const HOP_BYTES = 4 * FEATURES * CELLS_A_HOP;
const HIGH_MOMENTS = HIGH_SIZE / 2;
/** A moment has four energies: its own, the taken, their product, and its distance from the other wall. */
const ENERGIES = 4;

function level(energy: v128): v128 {
  return inline.always(log(f32x4.add(energy, f32x4.splat(LEAST_ENERGY))));
}

function put(wall: Wall, group: i32, cell: i32, feature: i32, value: v128): void {
  const address = wall.features + LANES * group * HOP_BYTES + 4 * (cell * FEATURES + feature);
  inline.always(scatter(address, HOP_BYTES, f32x4.mul(value, f32x4.splat(FEATURE_SCALE))));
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
    const re = f32x4.sub(v128.load(own + i), f32x4.mul(coherence, v128.load(other + i)));
    const im = f32x4.sub(v128.load(own + i, 16), f32x4.mul(coherence, v128.load(other + i, 16)));
    v128.store(out, product(own + i, own + i));
    v128.store(out, product(taken + i, taken + i), 16);
    v128.store(out, product(own + i, taken + i), 32);
    v128.store(out, mulAdd(re, re, f32x4.mul(im, im)), 48);
  }
}

/** Adds to each frame's first half the second half of the frame before. `carried` holds the last group's. */
function overlap(energies: usize, carried: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const second = v128.load(energies + bytes + i);
    const earlier = v128.shuffle<f32>(v128.load(carried + i), second, 3, 4, 5, 6);
    v128.store(carried + i, second);
    v128.store(energies + i, f32x4.add(v128.load(energies + i), earlier));
  }
}

function describeBand(
  wall: Wall,
  partner: Wall,
  group: i32,
  band: i32,
  energies: usize,
  slopes: Singles,
): void {
  const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
  const share = f32x4.splat(1 / <f32>perCell);
  let leaning = vector(wall.leanings.of(group), firstMoment(band) / 2);
  for (let cell = 0; cell < CELLS_A_HOP; cell++) {
    let own = f32x4.splat(0);
    let taken = own;
    let shared = own;
    let apart = own;
    for (let at = energies; at < vector(energies, ENERGIES * perCell); at += 16 * ENERGIES) {
      own = mulAdd(v128.load(at), share, own);
      taken = mulAdd(v128.load(at, 16), share, taken);
      shared = mulAdd(v128.load(at, 32), share, shared);
      apart = mulAdd(v128.load(at, 48), share, apart);
    }
    const ownLevel = inline.always(level(own));
    const all = f32x4.add(f32x4.add(own, taken), f32x4.splat(LEAST_ENERGY));
    put(wall, group, cell, LEVEL + band, ownLevel);
    put(wall, group, cell, REMOVED_LEVEL + band, f32x4.add(level(taken), f32x4.splat(NOTHING_LEVEL)));
    put(wall, group, cell, AGREEMENT + band, f32x4.div(f32x4.mul(shared, f32x4.splat(6)), all));
    if (partner != wall) {
      put(wall, group, cell, APART_LEVEL + band, f32x4.sub(level(apart), ownLevel));
      put(partner, group, cell, PARTNER_LEVEL + band, ownLevel);
    }
    const ofCell = f32x4.mul(ownLevel, v128.load32_splat(slopes.at(2 * BANDS + band)));
    for (let moment = 0; moment < perCell; moment++, energies += 16 * ENERGIES, leaning += 16) {
      const sum = mulAdd(
        inline.always(level(v128.load(energies))),
        v128.load32_splat(slopes.at(band)),
        ofCell,
      );
      const apartLevel = inline.always(level(v128.load(energies, 48)));
      v128.store(leaning, mulAdd(apartLevel, v128.load32_splat(slopes.at(BANDS + band)), sum));
    }
  }
}

/** Sums a high band's own and taken energies into `sums`, and describes them after every fourth band. */
function describeMoments(wall: Wall, group: i32, high: i32, energies: usize, sums: usize): void {
  const quarter = f32x4.splat(0.25);
  if ((high & 3) == 0) memory.fill(sums, 0, HIGH_MOMENTS << 5);
  for (let moment = 0; moment < HIGH_MOMENTS; moment++, energies += 16 * ENERGIES, sums += 32) {
    v128.store(sums, mulAdd(v128.load(energies), quarter, v128.load(sums)));
    v128.store(sums, mulAdd(v128.load(energies, 16), quarter, v128.load(sums, 16)), 16);
    if ((high & 3) != 3) continue;
    const place = (high & ~3) + (moment & 3);
    const taken = f32x4.add(level(v128.load(sums, 16)), f32x4.splat(NOTHING_LEVEL));
    put(wall, group, moment >> 2, MOMENT_LEVEL + place, level(v128.load(sums)));
    put(wall, group, moment >> 2, REMOVED_MOMENT_LEVEL + place, taken);
  }
}

/** Fills the features and leanings of both walls. `slopes` are the network's: four for each band. */
export function describeCells(bank: Bank, first: Wall, second: Wall, slopes: Singles): void {
  const walls = first == second ? 1 : 2;
  const own = values<v128>(2 * MOMENTS * walls).at(0);
  const taken = values<v128>(2 * MOMENTS).at(0);
  const carried = values<v128>((ENERGIES * MOMENTS * walls) / 2).at(0);
  const energies = values<v128>(ENERGIES * HIGH_SIZE).at(0);
  const sums = values<v128>(2 * HIGH_MOMENTS).at(0);
  for (let group = 0; group < first.groups; group++) {
    bank.split(own, first.own.of(group));
    if (walls > 1) bank.split(point(own, MOMENTS), second.own.of(group));
    for (let side = 0; side < walls; side++) {
      const wall = side == 0 ? first : second;
      bank.split(taken, wall.taken.of(group));
      for (let band = 0; band < BANDS; band++) {
        const moment = firstMoment(band);
        const mine = side * MOMENTS + moment;
        const other = point(own, (walls - 1 - side) * MOMENTS + moment);
        const coherence = v128.load(vector(wall.coherence.of(group), band));
        measureMoments(energies, sizeOf(band), point(own, mine), point(taken, moment), other, coherence);
        overlap(energies, vector(carried, (ENERGIES * mine) / 2), 8 * ENERGIES * sizeOf(band));
        describeBand(wall, side == 0 ? second : first, group, band, energies, slopes);
        if (band >= LOW_BANDS) describeMoments(wall, group, band - LOW_BANDS, energies, sums);
      }
    }
  }
}

/** A cell's level of what was taken, as the network's slopes expect it. */
export const REMOVED_LEVEL_SCALE: f32 = 1 / FEATURE_SCALE;
