/** A preference of the interface, kept from one start to the next. A browser's own storage would be lost with the port. */
import { api } from "../api/client.ts";
import { workspace } from "../api/workspace.svelte.ts";

/** What this page has set, which counts before the server has heard of it. */
const changed = $state<Record<string, string>>({});
const isSaving: Record<string, boolean> = {};

/** One request at a time for each name, so that the last value typed is the one that is kept. */
async function save(name: string): Promise<void> {
  if (isSaving[name]) return;
  isSaving[name] = true;
  for (let value; value !== changed[name];) {
    value = changed[name];
    // A lost connection is reported by the frame.
    await api.remember({ name, value }).catch(() => undefined);
  }
  isSaving[name] = false;
}

export class Remembered<Value extends string | boolean> {
  readonly #name: string;
  readonly #initial: Value;
  readonly #choices: readonly Value[] | undefined;
  /** Derived, so that a reload of the workspace repaints nothing. */
  readonly #text = $derived.by(() => changed[this.#name] ?? workspace.state?.remembered[this.#name]);

  /** `choices` guards against what another version stored. */
  constructor(name: string, initial: Value, choices?: readonly Value[]) {
    this.#name = name;
    this.#initial = initial;
    this.#choices = choices;
  }

  get value(): Value {
    const stored = (typeof this.#initial === "boolean" ? this.#text === "true" : this.#text) as Value;
    return this.#text === undefined || this.#choices?.includes(stored) === false ? this.#initial : stored;
  }

  set value(value: Value) {
    changed[this.#name] = String(value);
    void save(this.#name);
  }
}
