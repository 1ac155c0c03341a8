<!--
@component A virtual table for any number of rows, worked by mouse or keyboard. It fills a flex column.
`cell` draws one cell, and may draw nothing while its row loads. Spare columns that do not fit are left out.
-->
<script lang="ts" module>
  export interface Column<Name extends string = string> {
    name: Name;
    label: string;
    /** In pixels; the least, if it grows. */
    width: number;
    grow?: number;
    numeric?: boolean;
    /** The highest of these is the first to be left out. Without one, a column always shows. */
    spare?: number;
  }
</script>

<script lang="ts" generics="Key extends string | number, Name extends string">
  import Down from "@lucide/svelte/icons/chevron-down";
  import Up from "@lucide/svelte/icons/chevron-up";
  import type { Snippet } from "svelte";
  import { Virtualizer } from "virtua/svelte";
  import { fittingColumns, rowAfterKey } from "./grid-layout.ts";
  import type { Selection } from "./selection.svelte.ts";

  interface Props {
    label: string;
    columns: Column<Name>[];
    keys: Key[];
    cell: Snippet<[Name, Key, number]>;
    /** Shown in place of the rows when there are none. */
    empty?: Snippet;
    selection: Selection<Key>;
    single?: boolean;
    /** If the other columns do not fit either, they keep their widths. */
    scrollsSideways?: boolean;
    sort?: { name: Name; descending: boolean };
    onsort?: (name: Name) => void;
    /** Enter, or a double click. */
    onopen?: (key: Key) => void;
    onmenu?: (event: MouseEvent) => void;
    /** Told the first and last rows in view. */
    onview?: (first: number, last: number) => void;
  }
  const {
    label,
    columns,
    keys,
    cell,
    empty,
    selection,
    single,
    scrollsSideways,
    sort,
    onsort,
    onopen,
    onmenu,
    onview,
  }: Props = $props();

  const ROW_HEIGHT = 28;
  const id = $props.id();
  let grid = $state<HTMLElement>();
  let width = $state(0);
  let height = $state(0);
  let scrolled = $state(0);

  const shown = $derived(fittingColumns(columns, width));
  const template = $derived(
    shown.map(({ width, grow }) => (grow ? `minmax(0, ${grow}fr)` : `${width}px`)).join(" "),
  );
  const leastWidth = $derived(scrollsSideways ? shown.reduce((sum, column) => sum + column.width, 0) : 0);
  const first = $derived(Math.floor(scrolled / ROW_HEIGHT));
  const rowsInView = $derived(Math.floor(height / ROW_HEIGHT) - 1);
  const cursor = $derived(selection.cursor === undefined ? -1 : keys.indexOf(selection.cursor));
  const cursorInView = $derived(cursor >= first && cursor <= first + rowsInView);
  $effect(() => onview?.(first, first + rowsInView + 1));

  export function focus() {
    grid?.focus();
  }

  export function shownColumns(): Name[] {
    return shown.map(({ name }) => name);
  }

  export function reveal(index: number) {
    if (!grid) return;
    const top = index * ROW_HEIGHT;
    grid.scrollTop = Math.max(Math.min(grid.scrollTop, top), top + 2 * ROW_HEIGHT - height);
  }

  function choose(event: MouseEvent | KeyboardEvent, key: Key, withControl: "toggle" | "pass") {
    const mode = event.shiftKey ? "extend" : event.ctrlKey || event.metaKey ? withControl : "only";
    selection.choose(keys, key, single ? "only" : mode);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.target !== grid || event.altKey || keys.length === 0) return;
    const next = rowAfterKey(event.key, cursor, keys.length, rowsInView);
    if (next !== undefined) {
      choose(event, keys[next], "pass");
      reveal(next);
    } else if (event.key === "Enter" && cursor >= 0 && onopen) onopen(keys[cursor]);
    else if (event.key === " " && !single) selection.choose(keys, keys[Math.max(0, cursor)], "toggle");
    else if (event.key === "a" && (event.ctrlKey || event.metaKey) && !single) selection.set(keys);
    else return;
    event.preventDefault();
  }

  function press(event: MouseEvent, key: Key) {
    event.preventDefault();
    focus();
    if (event.button === 0 || !selection.chosen.has(key)) choose(event, key, "toggle");
  }

  function openMenu(event: MouseEvent) {
    if (!onmenu) return;
    event.preventDefault();
    onmenu(event);
  }
</script>

<div class="frame">
  <div
    role="grid"
    tabindex="0"
    aria-label={label}
    aria-rowcount={keys.length + 1}
    aria-multiselectable={!single}
    aria-activedescendant={cursorInView ? `${id}-${cursor}` : undefined}
    style:--columns={template}
    style:--least-width="{leastWidth}px"
    style:overflow-x={scrollsSideways ? "auto" : undefined}
    style:--row-height="{ROW_HEIGHT}px"
    bind:this={grid}
    bind:clientWidth={width}
    bind:clientHeight={height}
    {onkeydown}
    oncontextmenu={openMenu}
    onscroll={({ currentTarget }) => (scrolled = currentTarget.scrollTop)}
  >
    <div role="row" class="header" aria-rowindex={1}>
      {#each shown as { name, label, numeric } (name)}
        {@const sorted = sort?.name === name && (sort.descending ? "descending" : "ascending")}
        <div role="columnheader" class={{ numeric }} aria-sort={sorted || undefined}>
          {#if onsort}
            <button type="button" onclick={() => onsort(name)}>
              {label}
              {#if sorted}{@const Arrow = sort?.descending ? Down : Up}<Arrow
                  size={12}
                  aria-hidden="true"
                />{/if}
            </button>
          {:else}{label}{/if}
        </div>
      {/each}
    </div>
    {#if grid}
      <div class="rows">
        <Virtualizer
          data={keys}
          getKey={(key) => key}
          itemSize={ROW_HEIGHT}
          startMargin={ROW_HEIGHT}
          scrollRef={grid}
        >
          {#snippet children(key, index)}
            <div
              role="row"
              id="{id}-{index}"
              tabindex="-1"
              class={{ cursor: index === cursor, odd: index % 2 }}
              aria-rowindex={index + 2}
              aria-selected={selection.chosen.has(key)}
              onmousedown={(event) => press(event, key)}
              ondblclick={() => onopen?.(key)}
            >
              {#each shown as { name, numeric } (name)}
                <div role="gridcell" class={{ numeric }}>{@render cell(name, key, index)}</div>
              {/each}
            </div>
          {/snippet}
        </Virtualizer>
      </div>
    {/if}
  </div>
  {#if keys.length === 0 && empty}<div class="empty">{@render empty()}</div>{/if}
</div>

<style>
  .frame {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
    background: var(--surface);
  }
  [role="grid"] {
    position: absolute;
    inset: 0;
    overflow: hidden auto;
    outline: none;
    overflow-anchor: none;
    user-select: none;
  }
  [role="row"] {
    display: grid;
    grid-template-columns: var(--columns);
    height: var(--row-height);
    padding: 0 6px;
    cursor: default;
  }
  [role="row"] > div {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 0 8px;
    overflow: hidden;
    white-space: nowrap;
  }
  .header,
  .rows {
    min-width: var(--least-width);
  }
  .numeric {
    justify-content: end;
  }
  .header {
    position: sticky;
    z-index: 1;
    top: 0;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 500;
  }
  .header button {
    display: flex;
    align-items: center;
    gap: 2px;
    height: 100%;
  }
  .header button:hover,
  [aria-sort] {
    color: var(--text);
  }
  .odd {
    background: color-mix(in srgb, var(--panel) 60%, var(--surface));
  }
  [aria-selected="false"]:hover {
    background: var(--hover);
  }
  [aria-selected="true"] {
    background: var(--selected);
  }
  :focus-visible .cursor {
    box-shadow: inset 0 0 0 1px var(--accent);
  }
  [role="grid"]:focus-visible:not(:has(.cursor)) .header {
    border-color: var(--accent);
  }
  .empty {
    position: absolute;
    inset: 28px 0 0;
    display: flex;
  }
</style>
