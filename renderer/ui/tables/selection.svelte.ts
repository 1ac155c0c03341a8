/** Which rows of a list are chosen, by the rules of a file manager. */
/* eslint-disable svelte/prefer-svelte-reactivity -- a set is replaced whole; a signal for each of 50,000 rows is slow */

export class Selection<Key> {
  chosen = $state.raw<ReadonlySet<Key>>(new Set());
  /** The row that the keyboard is on. */
  cursor = $state.raw<Key>();
  #anchor: Key | undefined;

  set(keys: readonly Key[]): void {
    this.chosen = new Set(keys);
    if (this.cursor === undefined || !this.chosen.has(this.cursor)) this.cursor = this.#anchor = keys[0];
  }

  /** `extend` takes everything from the last plain choice; `toggle` and `pass` leave the others as they are. */
  choose(order: readonly Key[], key: Key, mode: "only" | "extend" | "toggle" | "pass" = "only"): void {
    this.cursor = key;
    if (mode === "pass") return;
    const from = this.#anchor === undefined ? -1 : order.indexOf(this.#anchor);
    if (mode === "extend" && from >= 0) {
      const to = order.indexOf(key);
      this.chosen = new Set(order.slice(Math.min(from, to), Math.max(from, to) + 1));
      return;
    }
    this.#anchor = key;
    const others = mode === "toggle" ? [...this.chosen].filter((each) => each !== key) : [];
    this.chosen = new Set(mode === "toggle" && this.chosen.has(key) ? others : [...others, key]);
  }

  /** Forgets rows that are no longer listed, so that no action reaches a row that cannot be seen. */
  keepWithin(order: readonly Key[]): void {
    const kept = order.filter((key) => this.chosen.has(key));
    if (kept.length < this.chosen.size) this.set(kept);
  }
}
