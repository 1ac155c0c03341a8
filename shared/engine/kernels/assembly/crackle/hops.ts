/** What the network sees of each hop: the music's colour and steadiness in the frames either side, half each. */
import { BANDS, ONE } from "../../crackle-sizes";
import { valueOf } from "./music";
import { ByGroup, Wall } from "./wall";

function both(table: ByGroup, hop: i32, band: i32): f32 {
  return load<f32>(valueOf(table, hop - 1, band)) + load<f32>(valueOf(table, hop, band));
}

function put(row: usize, index: i32, value: f32): void {
  store<i16>(row + 2 * index, <i32>nearest(value * <f32>ONE));
}

/** Fills a row of the network's values for each hop from 1. The rows are `stride` values apart. */
export function describeHops(row: usize, stride: i32, wall: Wall, frames: i32): void {
  for (let hop = 1; hop < frames; hop++, row += 2 * stride) {
    let mean: f32 = 0;
    for (let band = 0; band < BANDS; band++) mean += both(wall.steadyFloors, hop, band) / <f32>BANDS;
    for (let band = 0; band < BANDS; band++) {
      const steady = both(wall.steadyFloors, hop, band);
      put(row, band, 0.075 * (steady - mean));
      put(row, BANDS + band, 0.25 * (both(wall.floors, hop, band) - steady));
      put(row, 2 * BANDS + band, 0.25 * (both(wall.steadyLevels, hop, band) - steady));
      const before = load<f32>(valueOf(wall.coherence, hop - 1, band));
      put(row, 3 * BANDS + band, 0.5 * (abs(before) + abs(load<f32>(valueOf(wall.coherence, hop, band)))));
    }
  }
}
