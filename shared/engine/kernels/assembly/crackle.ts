/** The steps of the crackle network's pass, for their callers. Each record is passed as its address. */
import { Bank } from "./crackle/bank";
import { Cells } from "./crackle/cells";
import * as hops from "./crackle/hops";
import * as masks from "./crackle/masks";
import { Music } from "./crackle/music";
import { Wall } from "./crackle/wall";
import { Singles, Values } from "./memory/records";

function bankAt(address: usize): Bank {
  return changetype<Bank>(address);
}

function wallAt(address: usize): Wall {
  return changetype<Wall>(address);
}

function singlesAt(address: usize): Singles {
  return changetype<Singles>(address);
}

export function makeBank(): usize {
  return changetype<usize>(Bank.make());
}

export function makeWall(groups: i32, left: usize, taken: usize): usize {
  return changetype<usize>(Wall.make(groups, singlesAt(left), singlesAt(taken)));
}

export function featuresOf(wall: usize): usize {
  return wallAt(wall).features;
}

/** Splits two walls into bands and describes their cells. A channel that is alone is both. */
export function analyseWalls(
  bank: usize,
  first: usize,
  second: usize,
  slopes: usize,
  starts: usize,
  frames: i32,
): void {
  const wall = wallAt(first);
  const partner = wallAt(second);
  const music = Music.make(bankAt(bank), changetype<Values<i32>>(starts), frames);
  const cells = Cells.make(singlesAt(slopes));
  const partnerCells = Cells.make(singlesAt(slopes));
  // Each step follows one group behind the step before, whose results are then still in the cache.
  for (let group = -3; group < wall.groups; group++) {
    if (group + 2 <= wall.groups) {
      music.hear(wall, group + 2);
      if (partner !== wall) music.hear(partner, group + 2);
    }
    if (group + 1 >= 0 && group + 1 < wall.groups) music.explain(wall, partner, group + 1);
    if (group < 0) continue;
    music.findCoherence(wall, partner, group);
    cells.describe(wall, partner, group);
    if (partner !== wall) partnerCells.describe(partner, wall, group);
  }
}

export function describeHops(rows: usize, stride: i32, wall: usize, frames: i32): void {
  hops.describeHops(rows, stride, wallAt(wall), frames);
}

export function addChange(
  change: usize,
  strengths: usize,
  bank: usize,
  wall: usize,
  partner: usize,
  controls: usize,
  starts: usize,
  frames: i32,
): void {
  masks.addChange(
    singlesAt(change),
    singlesAt(strengths),
    bankAt(bank),
    wallAt(wall),
    wallAt(partner),
    controls,
    changetype<Values<i32>>(starts),
    frames,
  );
}
