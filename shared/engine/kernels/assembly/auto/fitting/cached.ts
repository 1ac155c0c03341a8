import { allocate } from "../../memory/arena";
import { record, Values } from "../../memory/records";

/** Something computed from a model, and the fit for which it holds. */
@unmanaged
export class Cached {
  fit!: i32;
  address!: usize;
  /** Of a lattice. */
  orders!: i32;
}

/** Few levels are ever used, so each entry is made when it is first asked for. */
export function entry(table: Values<Cached>, index: i32, bytes: i32): Cached {
  if (changetype<usize>(table[index]) === 0) {
    table[index] = record<Cached>();
    table[index].address = allocate(bytes);
  }
  return table[index];
}
