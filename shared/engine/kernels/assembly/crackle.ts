/** The steps of the crackle network's pass, for their callers. Each record is passed as its address. */
import { Bank } from "./crackle/bank";
import * as cells from "./crackle/cells";
import * as masks from "./crackle/masks";
import * as music from "./crackle/music";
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

export function makeWall(groups: i32): usize {
  return changetype<usize>(Wall.make(groups));
}

export function featuresOf(wall: usize): usize {
  return wallAt(wall).features;
}

export function hearWall(bank: usize, wall: usize, left: usize, taken: usize, starts: usize): void {
  music.hearWall(
    bankAt(bank),
    wallAt(wall),
    singlesAt(left),
    singlesAt(taken),
    changetype<Values<i32>>(starts),
  );
}

export function explainMusic(bank: usize, wall: usize, partner: usize, frames: i32): void {
  music.explainMusic(bankAt(bank), wallAt(wall), wallAt(partner), frames);
}

export function describeCells(bank: usize, first: usize, second: usize, slopes: usize): void {
  cells.describeCells(bankAt(bank), wallAt(first), wallAt(second), singlesAt(slopes));
}

export function describeHops(rows: usize, stride: i32, wall: usize, frames: i32): void {
  music.describeHops(singlesAt(rows), stride, wallAt(wall), frames);
}

export function addChange(
  change: usize,
  strengths: usize,
  bank: usize,
  wall: usize,
  partner: usize,
  controls: usize,
  slopes: usize,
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
    singlesAt(slopes),
    changetype<Values<i32>>(starts),
    frames,
  );
}
