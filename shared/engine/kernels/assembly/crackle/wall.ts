/** One channel during one pass. Group g holds frames 4g to 4g + 3, and hop h is where frames h - 1 and h overlap. */
import { BANDS, BINS, CELLS_A_HOP, FEATURES, LANES, MOMENTS } from "../../crackle-sizes";
import { allocate, reserve } from "../memory/arena";
import { record, Singles } from "../memory/records";

const LEANINGS = BANDS * CELLS_A_HOP + MOMENTS / 2;

/** So many vectors for each group, from group -1. They are not zeroed. */
@unmanaged
export class ByGroup {
  private first!: usize;
  private bytes!: i32;
  private kept!: i32;

  /** Holds only the last `kept` groups, so a short table stays in the cache. */
  static make(kept: i32, vectors: i32): ByGroup {
    const table = record<ByGroup>();
    table.bytes = vectors << 4;
    table.kept = kept;
    table.first = reserve(kept * table.bytes);
    return table;
  }

  of(group: i32): usize {
    return this.first + ((group + 1) % this.kept) * this.bytes;
  }

  clear(group: i32): void {
    memory.fill(this.of(group), 0, this.bytes);
  }
}

@unmanaged
export class Wall {
  groups!: i32;
  /** What the repairs so far have left, and what they have taken. */
  left!: Singles;
  removed!: Singles;
  /** Of what is left: as it is, and then whitened and without its partials. */
  spectra!: ByGroup;
  /** The bands' moments of that, and of what was taken, whitened. */
  own!: ByGroup;
  taken!: ByGroup;
  /** Smoothed over three bins. */
  power!: ByGroup;
  /** For each band, the mean log power, which lies between the partials; and its median over five frames. */
  floors!: ByGroup;
  steadyFloors!: ByGroup;
  /** For each band, the log of the mean of the power's median over five frames. */
  steadyLevels!: ByGroup;
  /** For each band, its correlation with the other wall; and the median of that. */
  likeness!: ByGroup;
  coherence!: ByGroup;
  /**
   * The part of the masks' log odds that follows from the levels directly, times ONE. For each band and each cell of a
   * hop: that of `restore`, and then that of each moment's `take`.
   */
  leanings!: ByGroup;
  /** A row of the network's inputs for each cell. */
  features!: usize;

  static make(groups: i32, left: Singles, removed: Singles): Wall {
    const wall = record<Wall>();
    const all = groups + 2;
    wall.groups = groups;
    wall.left = left;
    wall.removed = removed;
    wall.spectra = ByGroup.make(2, 2 * BINS);
    wall.own = ByGroup.make(groups, 2 * MOMENTS);
    wall.taken = ByGroup.make(groups, 2 * MOMENTS);
    wall.power = ByGroup.make(3, BINS);
    wall.floors = ByGroup.make(all, BANDS);
    wall.steadyFloors = ByGroup.make(all, BANDS);
    wall.steadyLevels = ByGroup.make(all, BANDS);
    wall.likeness = ByGroup.make(all, BANDS);
    wall.coherence = ByGroup.make(all, BANDS);
    for (let group = -1; group <= groups; group++) wall.likeness.clear(group);
    wall.leanings = ByGroup.make(groups + 1, LEANINGS);
    wall.leanings.clear(groups);
    wall.features = allocate(2 * FEATURES * CELLS_A_HOP * LANES * groups);
    return wall;
  }
}
