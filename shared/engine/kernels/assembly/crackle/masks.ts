/** Turns the network's controls into the audio to subtract: take·(own - lean·other wall) - restore·taken, in each band. */
import {
  BANDS,
  BINS,
  CELLS_A_HOP,
  CONTROLS,
  FEATURES,
  HIGH_SIZE,
  LANES,
  LEAN,
  LIFT,
  LOW_BANDS,
  MOMENT_TAKE,
  MOMENTS,
  REMOVED_LEVEL,
  RESTORE,
  TAKE,
} from "../../crackle-sizes";
import { allocate } from "../memory/arena";
import { record, Singles, Values } from "../memory/records";
import { Bank, firstMoment, point, sizeOf } from "./bank";
import { REMOVED_LEVEL_SCALE } from "./cells";
import { exp, gather, mulAdd, scatter, sigmoid, vector } from "./lanes";
import { Wall } from "./wall";

const MOST_LEAN: f32 = 1.5;
const CONTROL_BYTES = 4 * CONTROLS * CELLS_A_HOP;
const FEATURE_BYTES = 4 * FEATURES * CELLS_A_HOP;

@unmanaged
export class Masker {
  private bank!: Bank;
  private slopes!: Singles;
  private own!: usize;
  private other!: usize;
  private taken!: usize;
  private spectra!: usize;
  private colour!: usize;
  /** For each moment of one band of four frames: the masks of own, other and taken. */
  private masks!: usize;

  static make(bank: Bank, slopes: Singles): Masker {
    const masker = record<Masker>();
    masker.bank = bank;
    masker.slopes = slopes;
    masker.own = allocate(MOMENTS << 5);
    masker.other = allocate(MOMENTS << 5);
    masker.taken = allocate(MOMENTS << 5);
    masker.spectra = allocate(BINS << 5);
    masker.colour = allocate(BINS << 4);
    masker.masks = allocate(3 * (HIGH_SIZE << 4));
    return masker;
  }

  /** A frame's first half lies in the hop of its own number, and its second half in the next. */
  private findMasks(wall: Wall, controls: usize, group: i32, band: i32, half: i32): void {
    const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
    const hop = LANES * group + half;
    const coherence = f32x4.mul(v128.load(vector(wall.coherence.of(group), band)), f32x4.splat(MOST_LEAN));
    const slope = f32x4.splat(this.slopes[3 * BANDS + band] * REMOVED_LEVEL_SCALE);
    let leaning = vector(wall.leanings.of(group), firstMoment(band) / 2);
    const toNextGroup = wall.leanings.of(1) - wall.leanings.of(0);
    let out = vector(this.masks, 3 * half * CELLS_A_HOP * perCell);
    for (let cell = 0; cell < CELLS_A_HOP; cell++) {
      const row = controls + hop * CONTROL_BYTES + 4 * cell * CONTROLS;
      const features = wall.features + hop * FEATURE_BYTES + 4 * cell * FEATURES;
      const take = gather(row + 4 * (TAKE + band), CONTROL_BYTES);
      const lift = f32x4.add(f32x4.splat(1), sigmoid(gather(row + 4 * (LIFT + band), CONTROL_BYTES)));
      const lean = f32x4.mul(coherence, sigmoid(gather(row + 4 * (LEAN + band), CONTROL_BYTES)));
      const removed = gather(features + 4 * (REMOVED_LEVEL + band), FEATURE_BYTES);
      const restore = sigmoid(mulAdd(removed, slope, gather(row + 4 * (RESTORE + band), CONTROL_BYTES)));
      for (let moment = 0; moment < perCell; moment++, leaning += 16, out += 48) {
        let odds = v128.load(leaning);
        if (half == 1) odds = v128.shuffle<f32>(odds, v128.load(leaning + toNextGroup), 1, 2, 3, 4);
        if (band >= LOW_BANDS)
          odds = f32x4.add(
            odds,
            gather(row + 4 * (MOMENT_TAKE + ((band - LOW_BANDS) & ~3) + moment), CONTROL_BYTES),
          );
        const mask = f32x4.mul(lift, inline.always(sigmoid(f32x4.add(odds, take))));
        v128.store(out, mask);
        v128.store(out, f32x4.mul(mask, lean), 16);
        v128.store(out, restore, 32);
      }
    }
  }

  /** Leaves the change in `own`, with its parts in order, and adds its energy over the music's to each cell's. */
  private applyMasks(wall: Wall, group: i32, band: i32, strengths: Singles): void {
    const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
    const floor = v128.load(vector(wall.steadyFloors.of(group), band));
    const overMusic = exp(f32x4.sub(floor, v128.load(vector(wall.steadyLevels.of(group), band))));
    const weight = f32x4.div(overMusic, f32x4.splat(<f32>perCell * <f32>BANDS * 2));
    let at = point(0, firstMoment(band));
    let masks = this.masks;
    for (let cell = 0; cell < 2 * CELLS_A_HOP; cell++) {
      let energy = f32x4.splat(0);
      for (let moment = 0; moment < perCell; moment++, at += 32, masks += 48) {
        const im = this.masked(at, masks);
        const re = this.masked(at + 16, masks);
        v128.store(this.own + at, re);
        v128.store(this.own + at, im, 16);
        energy = mulAdd(re, re, mulAdd(im, im, energy));
      }
      const first = strengths.at(LANES * group * CELLS_A_HOP + cell);
      scatter(first, 4 * CELLS_A_HOP, mulAdd(energy, weight, gather(first, 4 * CELLS_A_HOP)));
    }
  }

  @inline
  private masked(at: usize, masks: usize): v128 {
    const kept = mulAdd(
      v128.load(masks, 16),
      v128.load(this.other + at),
      f32x4.mul(v128.load(masks, 32), v128.load(this.taken + at)),
    );
    return f32x4.sub(f32x4.mul(v128.load(masks), v128.load(this.own + at)), kept);
  }

  /** Leaves the spectra of a group's change in `spectra`. */
  findChange(wall: Wall, partner: Wall, controls: usize, group: i32, strengths: Singles): usize {
    const bank = this.bank;
    bank.split(this.own, wall.own.of(group));
    bank.split(this.taken, wall.taken.of(group));
    if (partner != wall) bank.split(this.other, partner.own.of(group));
    for (let band = 0; band < BANDS; band++) {
      for (let half = 0; half < 2; half++) this.findMasks(wall, controls, group, band, half);
      this.applyMasks(wall, group, band, strengths);
    }
    bank.join(this.spectra, this.own);
    bank.spread(this.colour, wall.steadyFloors.of(group), 0.5);
    for (let bin = 0; bin < BINS; bin++) {
      const logColour = v128.load(vector(this.colour, bin));
      const colour = inline.always(exp(logColour));
      const to = point(this.spectra, bin);
      v128.store(to, f32x4.mul(v128.load(to), colour));
      v128.store(to, f32x4.mul(v128.load(to, 16), colour), 16);
    }
    return this.spectra;
  }
}

/**
 * Adds a wall's change to `change`, and its strength to each cell's of `strengths`. `controls` has a row for each cell
 * from hop 0 to the one after the last group.
 */
export function addChange(
  change: Singles,
  strengths: Singles,
  bank: Bank,
  wall: Wall,
  partner: Wall,
  controls: usize,
  slopes: Singles,
  starts: Values<i32>,
  frames: i32,
): void {
  const masker = Masker.make(bank, slopes);
  for (let group = 0; group < wall.groups; group++) {
    const spectra = masker.findChange(wall, partner, controls, group, strengths);
    bank.addFrames(change, starts.from(LANES * (group + 1)), min(LANES, frames - LANES * group), spectra);
  }
}
