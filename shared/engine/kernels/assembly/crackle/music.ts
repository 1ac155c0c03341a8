/**
 * What the music explains. A frame is whitened by a floor that five frames agree on, so that damage stands out, and
 * its partials are taken out, so that no mask can harm them.
 */
import { BANDS, BINS, HOP, LANES } from "../../crackle-sizes";
import { Singles, Values, values } from "../memory/records";
import { Bank, point } from "./bank";
import { exp, log, medianOfFive, mulAdd, product, vector } from "./lanes";
import { ByGroup, Wall } from "./wall";

/** The power of 16-bit rounding in one bin. */
const LEAST_POWER: f32 = <f32>(<f64>HOP / 12 / 1073741824.0);
/** A bin counts as half a partial where it stands this many times above the frame's floor. */
const TONAL: f32 = 3;

function measure(bank: Bank, wall: Wall, group: i32, work: usize): void {
  const spectra = wall.own.of(group);
  const power = wall.power.of(group);
  const quarter = f32x4.splat(0.25);
  const least = f32x4.splat(LEAST_POWER);
  let before = f32x4.splat(0);
  let own = product(spectra, spectra);
  for (let bin = 0; bin < BINS; bin++) {
    const next = bin + 1 < BINS ? product(point(spectra, bin + 1), point(spectra, bin + 1)) : f32x4.splat(0);
    const smoothed = mulAdd(f32x4.add(f32x4.add(before, next), f32x4.add(own, own)), quarter, least);
    v128.store(vector(power, bin), smoothed);
    v128.store(vector(work, bin), inline.always(log(smoothed)));
    before = own;
    own = next;
  }
  bank.means(wall.floors.of(group), work);
}

function medians(out: usize, table: ByGroup, group: i32, count: i32): void {
  const before = table.of(group - 1);
  const own = table.of(group);
  const after = table.of(group + 1);
  for (let i: usize = 0; i < (<usize>count) << 4; i += 16) {
    const median = inline.always(
      medianOfFive(v128.load(before + i), v128.load(own + i), v128.load(after + i)),
    );
    v128.store(out + i, median);
  }
}

/** √(own power · steady power) over the frame's own floor. A loud burst raises that floor, and so hides the partials. */
function measureTonality(out: usize, bank: Bank, wall: Wall, group: i32, work: usize): void {
  medians(work, wall.power, group, BINS);
  const levels = wall.steadyLevels.of(group);
  bank.means(levels, work);
  for (let band = 0; band < BANDS; band++)
    v128.store(vector(levels, band), log(v128.load(vector(levels, band))));
  bank.spread(out, wall.floors.of(group), -1);
  const power = wall.power.of(group);
  const share = f32x4.splat(1 / TONAL);
  for (let i: usize = 0; i < (<usize>BINS) << 4; i += 16) {
    const height = f32x4.sqrt(f32x4.mul(v128.load(power + i), v128.load(work + i)));
    v128.store(out + i, f32x4.mul(f32x4.mul(height, share), inline.always(exp(v128.load(out + i)))));
  }
}

function scalePoint(address: usize, gain: v128): void {
  v128.store(address, f32x4.mul(v128.load(address), gain));
  v128.store(address, f32x4.mul(v128.load(address, 16), gain), 16);
}

/** Both walls lose the same partials, so that what they share cancels in their difference. */
function whiten(bank: Bank, wall: Wall, group: i32, tonality: usize, other: usize, work: usize): void {
  medians(wall.steadyFloors.of(group), wall.floors, group, BANDS);
  bank.spread(work, wall.steadyFloors.of(group), -0.5);
  const own = wall.own.of(group);
  const taken = wall.taken.of(group);
  const one = f32x4.splat(1);
  for (let bin = 0; bin < BINS; bin++) {
    const gain = inline.always(exp(v128.load(vector(work, bin))));
    const tonal = mulAdd(v128.load(vector(tonality, bin)), v128.load(vector(other, bin)), one);
    inline.always(scalePoint(point(own, bin), f32x4.div(gain, tonal)));
    inline.always(scalePoint(point(taken, bin), gain));
  }
}

function meanProducts(out: usize, bank: Bank, u: usize, v: usize, work: usize): void {
  for (let bin = 0; bin < BINS; bin++) v128.store(vector(work, bin), product(point(u, bin), point(v, bin)));
  bank.means(out, work);
}

function measureLikeness(bank: Bank, wall: Wall, partner: Wall, group: i32, work: usize): void {
  const out = wall.likeness.of(group);
  const energies = vector(work, BINS);
  meanProducts(out, bank, wall.own.of(group), partner.own.of(group), work);
  meanProducts(energies, bank, wall.own.of(group), wall.own.of(group), work);
  meanProducts(vector(energies, BANDS), bank, partner.own.of(group), partner.own.of(group), work);
  for (let band = 0; band < BANDS; band++) {
    const both = f32x4.mul(v128.load(vector(energies, band)), v128.load(vector(energies, BANDS + band)));
    const scale = f32x4.add(f32x4.sqrt(both), f32x4.splat(1e-3));
    v128.store(vector(out, band), f32x4.div(v128.load(vector(out, band)), scale));
  }
}

function valueOf(table: ByGroup, frame: i32, band: i32): usize {
  return vector(table.of(frame >> 2), band) + 4 * (frame & 3);
}

function findCoherence(wall: Wall, partner: Wall, frames: i32): void {
  for (let band = 0; band < BANDS; band++) {
    for (let step = 1; step <= 2; step++) {
      const last = frames - 1;
      store<f32>(valueOf(wall.likeness, -step, band), load<f32>(valueOf(wall.likeness, step, band)));
      store<f32>(
        valueOf(wall.likeness, last + step, band),
        load<f32>(valueOf(wall.likeness, last - step, band)),
      );
    }
  }
  for (let group = 0; group < wall.groups; group++)
    medians(wall.coherence.of(group), wall.likeness, group, BANDS);
  partner.coherence = wall.coherence;
}

/** `starts` are of each frame from -4 on, mirrored past either end. `taken` is what the repairs so far have removed. */
export function hearWall(bank: Bank, wall: Wall, left: Singles, taken: Singles, starts: Values<i32>): void {
  const work = values<v128>(BINS).at(0);
  for (let group = -1; group <= wall.groups; group++) {
    const own = starts.from(LANES * (group + 1));
    bank.transform(wall.own.of(group), left, own);
    measure(bank, wall, group, work);
    if (group >= 0 && group < wall.groups) bank.transform(wall.taken.of(group), taken, own);
  }
}

/** A channel that is alone is its own partner. */
export function explainMusic(bank: Bank, wall: Wall, partner: Wall, frames: i32): void {
  const work = values<v128>(BINS + 2 * BANDS).at(0);
  const tonality = values<v128>(BINS).at(0);
  const other = wall == partner ? tonality : values<v128>(BINS).at(0);
  for (let group = 0; group < wall.groups; group++) {
    measureTonality(tonality, bank, wall, group, work);
    if (wall != partner) measureTonality(other, bank, partner, group, work);
    whiten(bank, wall, group, tonality, other, work);
    if (wall == partner) continue;
    whiten(bank, partner, group, other, tonality, work);
    measureLikeness(bank, wall, partner, group, work);
  }
  if (wall != partner) findCoherence(wall, partner, frames);
}

/** Adds the features of the frames either side of each hop from 1, half each, to rows `stride` singles apart. */
export function describeHops(rows: Singles, stride: i32, wall: Wall, frames: i32): void {
  for (let hop = 1; hop < frames; hop++) {
    const row = rows.from((hop - 1) * stride);
    for (let frame = hop - 1; frame <= hop; frame++) {
      let mean: f32 = 0;
      for (let band = 0; band < BANDS; band++)
        mean += load<f32>(valueOf(wall.steadyFloors, frame, band)) / <f32>BANDS;
      for (let band = 0; band < BANDS; band++) {
        const steady = load<f32>(valueOf(wall.steadyFloors, frame, band));
        row[band] += 0.075 * (steady - mean);
        row[BANDS + band] += 0.25 * (load<f32>(valueOf(wall.floors, frame, band)) - steady);
        row[2 * BANDS + band] += 0.25 * (load<f32>(valueOf(wall.steadyLevels, frame, band)) - steady);
        row[3 * BANDS + band] += 0.5 * abs(load<f32>(valueOf(wall.coherence, frame, band)));
      }
    }
  }
}
