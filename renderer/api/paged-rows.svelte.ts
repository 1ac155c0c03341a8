/** The rows of a long list that are in or near view. */
import type { Topic } from "../../shared/contract/api/events.ts";
import type { Page } from "../../shared/contract/api/fields.ts";
import { Query } from "./query.svelte.ts";

const STEP = 50;

export class PagedRows<Item> {
  #offset = $state(0);
  #limit = $state(3 * STEP);
  readonly #page: Query<Page<Item> & { offset: number }>;

  constructor(topics: Topic[], load: (paging: { offset: number; limit: number }) => Promise<Page<Item>>) {
    this.#page = new Query(topics, async () => {
      const offset = this.#offset;
      return { ...(await load({ offset, limit: this.#limit })), offset };
    });
  }

  /** For a `Grid`'s `onview`. */
  readonly view = (first: number, last: number): void => {
    this.#offset = Math.max(0, Math.floor(first / STEP) - 1) * STEP;
    this.#limit = (Math.ceil((last - first) / STEP) + 3) * STEP;
  };

  /** Undefined until the first page is in. */
  get total(): number | undefined {
    return this.#page.value?.total;
  }

  get items(): Item[] {
    return this.#page.value?.items ?? [];
  }

  get error(): string {
    return this.#page.error;
  }

  at(index: number): Item | undefined {
    return this.items[index - (this.#page.value?.offset ?? 0)];
  }
}
