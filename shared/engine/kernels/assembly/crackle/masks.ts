/** Turns the network's controls into the audio to subtract: take·(own - lean·other wall) - restore·taken, in each band. */
import {
  BANDS,
  BINS,
  CELLS_A_HOP,
  CONTROLS,
  LANES,
  LEAN,
  LIFT,
  LOW_BANDS,
  MOMENT_TAKE,
  MOMENTS,
  ONE,
  RESTORE,
  TAKE,
} from "../../crackle-sizes";
import { reserve } from "../memory/arena";
import { record, Singles, Values } from "../memory/records";
import { Bank, firstMoment, point, sizeOf } from "./bank";
import { takeExponentials, takeSigmoids } from "./exponentials";
import { gather, gatherShorts, mulAdd, scalePoint, scatter, vector } from "./lanes";
import { Wall } from "./wall";

const MOST_LEAN: f32 = 1.5;
const CONTROL_BYTES = 2 * CONTROLS * CELLS_A_HOP;
/** A cell's masks are `restore`, `lift` and `lean`, and then `take` for each of its moments. */
const CELL_MASKS = 3;
const MASKS = CELL_MASKS * BANDS * CELLS_A_HOP + MOMENTS / 2;

function control(row: usize, index: i32): v128 {
  return inline.always(gatherShorts(row + 2 * index, CONTROL_BYTES));
}

/** Of the four hops that have the numbers of a group's frames. */
function findMasks(masks: usize, wall: Wall, controls: usize, group: i32): void {
  const zero = f32x4.splat(0);
  let out = masks;
  let leaning = wall.leanings.of(group);
  for (let band = 0; band < BANDS; band++) {
    const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
    let row = controls + LANES * group * CONTROL_BYTES;
    for (let cell = 0; cell < CELLS_A_HOP; cell++, row += 2 * CONTROLS) {
      v128.store(out, f32x4.add(inline.always(control(row, RESTORE + band)), v128.load(leaning)));
      v128.store(out, inline.always(control(row, LIFT + band)), 16);
      v128.store(out, inline.always(control(row, LEAN + band)), 32);
      out += 16 * CELL_MASKS;
      leaning += 16;
      const take = inline.always(control(row, TAKE + band));
      for (let moment = 0; moment < perCell; moment++, leaning += 16, out += 16) {
        const own =
          band < LOW_BANDS
            ? zero
            : inline.always(control(row, MOMENT_TAKE + ((band - LOW_BANDS) & ~3) + moment));
        v128.store(out, f32x4.add(f32x4.add(take, own), v128.load(leaning)));
      }
    }
  }
  takeSigmoids(masks, MASKS, 1 / <f32>ONE);
}

/** The masks of the hops one later. `next` are the next group's. */
function moveOn(masks: usize, next: usize): void {
  for (const end = vector(masks, MASKS); masks < end; masks += 16, next += 16)
    v128.store(masks, v128.shuffle<f32>(v128.load(masks), v128.load(next), 1, 2, 3, 4));
}

@unmanaged
class Masker {
  private bank!: Bank;
  private wall!: Wall;
  private partner!: Wall;
  private strengths!: Singles;
  private change!: usize;
  private spectra!: usize;
  private colour!: usize;
  /** For each band, what turns a whitened energy into its share of a cell's strength. */
  private weights!: usize;
  private energies!: usize;

  static make(bank: Bank, wall: Wall, partner: Wall, strengths: Singles): Masker {
    const masker = record<Masker>();
    masker.bank = bank;
    masker.wall = wall;
    masker.partner = partner;
    masker.strengths = strengths;
    masker.change = reserve(MOMENTS << 5);
    masker.spectra = reserve(BINS << 5);
    masker.colour = reserve(BINS << 4);
    masker.weights = reserve(BANDS << 4);
    masker.energies = reserve(CELLS_A_HOP << 4);
    return masker;
  }

  weigh(group: i32): void {
    const floors = this.wall.steadyFloors.of(group);
    const levels = this.wall.steadyLevels.of(group);
    for (let i: usize = 0; i < (<usize>BANDS) << 4; i += 16)
      v128.store(this.weights + i, f32x4.sub(v128.load(floors + i), v128.load(levels + i)));
    takeExponentials(this.weights, BANDS, 1);
  }

  /** Finds the change in one half of a group's frames, and adds its energy over the music's to each cell's. */
  mask(group: i32, half: i32, masks: usize): void {
    const own = this.wall.own.of(group);
    const other = this.partner.own.of(group);
    const taken = this.wall.taken.of(group);
    const change = this.change;
    const energies = this.energies;
    memory.fill(energies, 0, CELLS_A_HOP << 4);
    for (let band = 0; band < BANDS; band++) {
      const perCell = sizeOf(band) / 2 / CELLS_A_HOP;
      const one = f32x4.splat(1);
      const coherence = f32x4.mul(
        v128.load(vector(this.wall.coherence.of(group), band)),
        f32x4.splat(MOST_LEAN),
      );
      const weight = f32x4.div(
        v128.load(vector(this.weights, band)),
        f32x4.splat((<f32>sizeOf(band) * <f32>BANDS) / <f32>CELLS_A_HOP),
      );
      let at = point(0, firstMoment(band) + half * perCell * CELLS_A_HOP);
      for (let cell = energies; cell < vector(energies, CELLS_A_HOP); cell += 16) {
        const restore = v128.load(masks);
        const lift = f32x4.add(one, v128.load(masks, 16));
        const lean = f32x4.mul(coherence, v128.load(masks, 32));
        masks += 16 * CELL_MASKS;
        let energy = f32x4.splat(0);
        for (const end = point(at, perCell); at < end; at += 32, masks += 16) {
          const take = f32x4.mul(lift, v128.load(masks));
          const ownRe = v128.load(own + at);
          const ownIm = v128.load(own + at, 16);
          const apartRe = f32x4.sub(ownRe, f32x4.mul(lean, v128.load(other + at)));
          const apartIm = f32x4.sub(ownIm, f32x4.mul(lean, v128.load(other + at, 16)));
          const re = f32x4.sub(f32x4.mul(take, apartRe), f32x4.mul(restore, v128.load(taken + at)));
          const im = f32x4.sub(f32x4.mul(take, apartIm), f32x4.mul(restore, v128.load(taken + at, 16)));
          v128.store(change + at, re);
          v128.store(change + at, im, 16);
          energy = mulAdd(re, re, mulAdd(im, im, energy));
        }
        v128.store(cell, mulAdd(energy, weight, v128.load(cell)));
      }
    }
    for (let cell = 0; cell < CELLS_A_HOP; cell++) {
      const first = this.strengths.at((LANES * group + half) * CELLS_A_HOP + cell);
      scatter(
        first,
        4 * CELLS_A_HOP,
        f32x4.add(v128.load(vector(energies, cell)), gather(first, 4 * CELLS_A_HOP)),
      );
    }
  }

  /** The spectra of the change, in the music's colour again. */
  join(group: i32): usize {
    const spectra = this.spectra;
    const colour = this.colour;
    this.bank.join(spectra, this.change);
    this.bank.spread(colour, this.wall.steadyFloors.of(group));
    takeExponentials(colour, BINS, 0.5);
    for (let bin = 0; bin < BINS; bin++)
      inline.always(scalePoint(point(spectra, bin), v128.load(vector(colour, bin))));
    return spectra;
  }
}

/**
 * Adds a wall's change to `change`, and its strength to each cell's of `strengths`. `controls` has a row for each cell
 * from hop 0 to the end of one more group.
 */
export function addChange(
  change: Singles,
  strengths: Singles,
  bank: Bank,
  wall: Wall,
  partner: Wall,
  controls: usize,
  starts: Values<i32>,
  frames: i32,
): void {
  const masker = Masker.make(bank, wall, partner, strengths);
  const both = reserve(2 * (MASKS << 4));
  findMasks(both, wall, controls, 0);
  for (let group = 0; group < wall.groups; group++) {
    const masks = vector(both, MASKS * (group & 1));
    const next = vector(both, MASKS * (~group & 1));
    findMasks(next, wall, controls, group + 1);
    masker.weigh(group);
    // A frame's first half lies in the hop of its own number, and its second half in the next.
    masker.mask(group, 0, masks);
    moveOn(masks, next);
    masker.mask(group, 1, masks);
    const count = min(LANES, frames - LANES * group);
    bank.addFrames(change, starts.from(LANES * (group + 1)), count, masker.join(group));
  }
}
