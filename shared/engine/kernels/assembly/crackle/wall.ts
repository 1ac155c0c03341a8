/** One channel during one pass. Group g holds frames 4g to 4g + 3, and hop h is where frames h - 1 and h overlap. */
import { BANDS, BINS, CELLS_A_HOP, FEATURES, LANES, MOMENTS } from "../../crackle-sizes";
import { allocate } from "../memory/arena";
import { record } from "../memory/records";

/** So many vectors for each group. */
@unmanaged
export class ByGroup {
  private first!: usize;
  private bytes!: i32;

  /** With one more group at either end. */
  static make(groups: i32, vectors: i32): ByGroup {
    const table = record<ByGroup>();
    table.bytes = vectors << 4;
    table.first = allocate((groups + 2) * table.bytes);
    return table;
  }

  @inline
  of(group: i32): usize {
    return this.first + (group + 1) * this.bytes;
  }
}

@unmanaged
export class Wall {
  groups!: i32;
  /** Of what the repairs so far have left: whitened, and then without its partials. */
  own!: ByGroup;
  /** Of what they have taken, whitened. */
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
  /** For each moment of a hop, the part of its mask's log odds that follows from the levels directly. */
  leanings!: ByGroup;
  /** A row for each cell. */
  features!: usize;

  static make(groups: i32): Wall {
    const wall = record<Wall>();
    wall.groups = groups;
    wall.own = ByGroup.make(groups, 2 * BINS);
    wall.taken = ByGroup.make(groups, 2 * BINS);
    wall.power = ByGroup.make(groups, BINS);
    wall.floors = ByGroup.make(groups, BANDS);
    wall.steadyFloors = ByGroup.make(groups, BANDS);
    wall.steadyLevels = ByGroup.make(groups, BANDS);
    wall.likeness = ByGroup.make(groups, BANDS);
    wall.coherence = ByGroup.make(groups, BANDS);
    wall.leanings = ByGroup.make(groups, MOMENTS / 2);
    wall.features = allocate(4 * FEATURES * CELLS_A_HOP * LANES * (groups + 1));
    return wall;
  }
}
