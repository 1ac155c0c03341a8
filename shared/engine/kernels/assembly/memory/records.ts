/** Arrays and records that are nothing but an address in scratch memory. Only the tests' build checks an index. */
import { allocate } from "./arena";

@unmanaged
export class Values<T> {
  [key: number]: T;

  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.at(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << alignof<T>());
  }

  /** The same values, counted from `index`. */
  @inline
  from(index: i32): Values<T> {
    return changetype<Values<T>>(this.at(index));
  }
}

export type Doubles = Values<f64>;
export type Singles = Values<f32>;

export function values<T>(length: i32): Values<T> {
  return changetype<Values<T>>(allocate(length << (<i32>alignof<T>())));
}

/** With every field zero. */
export function record<T>(): T {
  return changetype<T>(allocate(<i32>offsetof<T>()));
}

/** Features need few digits, and a single's logarithm is quicker. */
export function log(x: f64): f64 {
  return <f64>Mathf.log(<f32>x);
}
