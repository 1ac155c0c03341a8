/**
 * What the music explains. A frame is whitened by a floor that five frames agree on, so that damage stands out, and
 * its partials are taken out, so that no mask can harm them.
 */
import { BANDS, BINS, HOP, LANES } from "../../crackle-sizes";
import { reserve } from "../memory/arena";
import { record, Values } from "../memory/records";
import { Bank, point } from "./bank";
import { takeExponentials, takeLogs } from "./exponentials";
import { medianOfFive, mulAdd, product, scalePoint, vector } from "./lanes";
import { ByGroup, Wall } from "./wall";

/** The power of 16-bit rounding in one bin. */
const LEAST_POWER: f32 = <f32>(<f64>HOP / 12 / 1073741824.0);
/** A bin counts as half a partial where it stands this many times above the frame's floor. */
const TONAL: f32 = 3;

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

/** The address of one frame's single. */
export function valueOf(table: ByGroup, frame: i32, band: i32): usize {
  return vector(table.of(frame >> 2), band) + 4 * (frame & 3);
}

/** Gives the two frames past `edge`, in the direction of `step`, the values of the two inside it. */
function mirror(table: ByGroup, edge: i32, step: i32): void {
  for (let far = 1; far <= 2; far++) {
    const from = valueOf(table, edge - step * far, 0);
    const to = valueOf(table, edge + step * far, 0);
    for (let i: usize = 0; i < (<usize>BANDS) << 4; i += 16) store<f32>(to + i, load<f32>(from + i));
  }
}

/** Takes the groups in order. Each step needs the step before it to have done the next group too. */
@unmanaged
export class Music {
  private bank!: Bank;
  /** Of each frame from -4 on, mirrored past either end. */
  private starts!: Values<i32>;
  private frames!: i32;
  private work!: usize;
  private tonalities!: usize;
  private removed!: usize;

  static make(bank: Bank, starts: Values<i32>, frames: i32): Music {
    const music = record<Music>();
    music.bank = bank;
    music.starts = starts;
    music.frames = frames;
    music.work = reserve((BINS + 2 * BANDS) << 4);
    music.tonalities = reserve(2 * (BINS << 4));
    music.removed = reserve(BINS << 5);
    return music;
  }

  hear(wall: Wall, group: i32): void {
    const spectra = wall.spectra.of(group);
    const power = wall.power.of(group);
    this.bank.transform(spectra, wall.left, this.starts.from(LANES * (group + 1)));
    const quarter = f32x4.splat(0.25);
    const least = f32x4.splat(LEAST_POWER);
    const zero = f32x4.splat(0);
    let before = zero;
    let own = inline.always(product(spectra, spectra));
    for (let bin = 0; bin < BINS; bin++) {
      const next =
        bin + 1 < BINS ? inline.always(product(point(spectra, bin + 1), point(spectra, bin + 1))) : zero;
      v128.store(
        vector(power, bin),
        mulAdd(f32x4.add(f32x4.add(before, next), f32x4.add(own, own)), quarter, least),
      );
      before = own;
      own = next;
    }
    takeLogs(this.work, power, BINS);
    this.bank.means(wall.floors.of(group), this.work);
  }

  /** Splits both walls into bands. A channel that is alone is its own partner. */
  explain(wall: Wall, partner: Wall, group: i32): void {
    const tonality = this.tonalities;
    const other = wall === partner ? tonality : vector(tonality, BINS);
    this.measureTonality(tonality, wall, group);
    if (wall !== partner) this.measureTonality(other, partner, group);
    this.whiten(wall, group, tonality, other);
    if (wall === partner) return;
    this.whiten(partner, group, other, tonality);
    this.measureLikeness(wall, partner, group);
    if (group === 0) mirror(wall.likeness, 0, -1);
    if (group === wall.groups - 1) mirror(wall.likeness, this.frames - 1, 1);
  }

  findCoherence(wall: Wall, partner: Wall, group: i32): void {
    medians(wall.coherence.of(group), wall.likeness, group, BANDS);
    partner.coherence = wall.coherence;
  }

  /** √(own power · steady power) over the frame's own floor. A loud burst raises that floor, and so hides the partials. */
  private measureTonality(out: usize, wall: Wall, group: i32): void {
    const steady = this.work;
    medians(steady, wall.power, group, BINS);
    const levels = wall.steadyLevels.of(group);
    this.bank.means(levels, steady);
    takeLogs(levels, levels, BANDS);
    this.bank.spread(out, wall.floors.of(group));
    takeExponentials(out, BINS, -1);
    const power = wall.power.of(group);
    const share = f32x4.splat(1 / TONAL);
    for (let i: usize = 0; i < (<usize>BINS) << 4; i += 16) {
      const height = f32x4.sqrt(f32x4.mul(v128.load(power + i), v128.load(steady + i)));
      v128.store(out + i, f32x4.mul(f32x4.mul(height, share), v128.load(out + i)));
    }
  }

  /** Both walls lose the same partials, so that what they share cancels in their difference. */
  private whiten(wall: Wall, group: i32, tonality: usize, other: usize): void {
    const bank = this.bank;
    const gains = this.work;
    medians(wall.steadyFloors.of(group), wall.floors, group, BANDS);
    bank.spread(gains, wall.steadyFloors.of(group));
    takeExponentials(gains, BINS, -0.5);
    const own = wall.spectra.of(group);
    const taken = this.removed;
    bank.transform(taken, wall.removed, this.starts.from(LANES * (group + 1)));
    const one = f32x4.splat(1);
    for (let bin = 0; bin < BINS; bin++) {
      const gain = v128.load(vector(gains, bin));
      const tonal = mulAdd(v128.load(vector(tonality, bin)), v128.load(vector(other, bin)), one);
      inline.always(scalePoint(point(own, bin), f32x4.div(gain, tonal)));
      inline.always(scalePoint(point(taken, bin), gain));
    }
    bank.split(wall.taken.of(group), taken);
    bank.split(wall.own.of(group), own);
  }

  private meanProducts(out: usize, u: usize, v: usize): void {
    const work = this.work;
    for (let bin = 0; bin < BINS; bin++)
      v128.store(vector(work, bin), inline.always(product(point(u, bin), point(v, bin))));
    this.bank.means(out, work);
  }

  private measureLikeness(wall: Wall, partner: Wall, group: i32): void {
    const out = wall.likeness.of(group);
    const own = wall.spectra.of(group);
    const other = partner.spectra.of(group);
    const energies = vector(this.work, BINS);
    this.meanProducts(out, own, other);
    this.meanProducts(energies, own, own);
    this.meanProducts(vector(energies, BANDS), other, other);
    for (let band = 0; band < BANDS; band++) {
      const both = f32x4.mul(v128.load(vector(energies, band)), v128.load(vector(energies, BANDS + band)));
      const scale = f32x4.add(f32x4.sqrt(both), f32x4.splat(1e-3));
      v128.store(vector(out, band), f32x4.div(v128.load(vector(out, band)), scale));
    }
  }
}
