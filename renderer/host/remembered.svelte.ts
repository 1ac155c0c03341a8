/** A preference of this page, kept from one start to the next. */

export class Remembered<Value extends string | boolean> {
  readonly #key: string;
  #value: Value;

  /** `choices` guards against what another version stored. */
  constructor(name: string, initial: Value, choices?: readonly Value[]) {
    this.#key = `runout.${name}`;
    const text = localStorage.getItem(this.#key);
    const stored = (typeof initial === "boolean" ? text === "true" : text) as Value;
    this.#value = $state(text === null || choices?.includes(stored) === false ? initial : stored);
  }

  get value(): Value {
    return this.#value;
  }

  set value(value: Value) {
    this.#value = value;
    localStorage.setItem(this.#key, String(value));
  }
}
