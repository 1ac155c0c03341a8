<!-- @component Every template over its members, then the clicks of none, and last the tails. -->
<script lang="ts">
  import { onMount, untrack } from "svelte";
  import { lengthInMs } from "../../../shared/engine/templates/editing/edit-tails.ts";
  import { runAction } from "../../frame/actions.svelte.ts";
  import { counted } from "../../ui/format.ts";
  import { formatDuration } from "../../waveform/axes.ts";
  import Layer from "../../waveform/Layer.svelte";
  import { clamp } from "../../waveform/view.ts";
  import { colourOf, drawOverlay } from "./draw-shapes.ts";
  import { keyOfTail, type OpenSet, UNGROUPED } from "../open-set/open-set.svelte.ts";
  import { drawTail } from "../tails/draw-tail.ts";
  import { formatPart } from "../wording.ts";
  import { templateActions } from "../workshop-actions.ts";

  const { open }: { open: OpenSet } = $props();
  const { set, selection } = $derived(open);
  const order = $derived([...set.templates.map(({ id }) => id), UNGROUPED, ...open.tails.map(keyOfTail)]);
  const uid = $props.id();
  let list: HTMLElement;

  $effect.pre(() => {
    const ids = order;
    untrack(() => {
      const kept = ids.filter((id) => selection.chosen.has(id));
      selection.set(kept.length > 0 ? kept : [ids[0]]);
    });
  });
  $effect(() =>
    list.children[order.indexOf(selection.cursor ?? UNGROUPED)]?.scrollIntoView({ block: "nearest" }),
  );
  onMount(() => list.focus());

  function choose(
    id: string,
    { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent,
    withControl: "toggle" | "pass",
  ) {
    selection.choose(order, id, shiftKey ? "extend" : ctrlKey || metaKey ? withControl : "only");
  }

  function onkeydown(event: KeyboardEvent) {
    const at = order.indexOf(selection.cursor ?? UNGROUPED);
    const columns = getComputedStyle(list).gridTemplateColumns.split(" ").length;
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (step) choose(order[clamp(at + step, 0, order.length - 1)], event, "pass");
    else if (event.key === "Enter") selection.choose(order, order[at], "toggle");
    else return;
    event.preventDefault();
  }
</script>

<div
  bind:this={list}
  class="gallery"
  role="listbox"
  tabindex="0"
  aria-label="Templates"
  aria-multiselectable="true"
  aria-busy={open.pending > 0}
  aria-activedescendant="{uid}-{order.indexOf(selection.cursor ?? UNGROUPED)}"
  {onkeydown}
>
  {#each order as id, index (id)}
    {@const template = set.templates.at(index)}
    {@const tail = open.tails.find((each) => keyOfTail(each) === id)}
    {@const shape = template ?? tail}
    {@const members = open.membersOf(template)}
    <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus -->
    <div
      id="{uid}-{index}"
      class={["card", { cursor: id === selection.cursor }]}
      role="option"
      aria-selected={selection.chosen.has(id)}
      onclick={(event) => choose(id, event, "toggle")}
      ondblclick={() => runAction(shape ? templateActions.hear : templateActions.hearMembers)}
    >
      <div class="picture">
        <Layer
          paint={(surface) =>
            tail ? drawTail(surface, tail) : drawOverlay(surface, template, members, { most: 30 })}
        />
      </div>
      <div class="row">
        <span class="dot" style:background={colourOf(shape)}></span>
        <span class={["name grow truncate", { muted: !shape?.enabled }]} title={shape?.name}>
          {shape?.name ?? "In no template"}
        </span>
        {#if template?.edited || shape?.enabled === false}<span class="muted small">
            {shape?.enabled ? "Edited" : "Disabled"}
          </span>{/if}
      </div>
      <div class="row muted small numeric">
        {#if tail}
          <span class="truncate">
            Tail of {counted(tail.examples, "thump")} · {Math.round(lengthInMs(tail))} ms
          </span>
        {:else}
          <span class="grow truncate">
            {counted(members.length, "click")}{template
              ? ` · ${formatDuration(template.samples.length, set.sampleRate)}`
              : ""}
          </span>
          <span title="Of all the set's clicks">
            {formatPart(members.length / (set.clicks.length || 1))}
          </span>
        {/if}
      </div>
    </div>
  {/each}
</div>

<style>
  .gallery {
    display: grid;
    flex: 1;
    grid-auto-rows: max-content;
    grid-template-columns: repeat(auto-fill, minmax(clamp(160px, 11vw, 220px), 1fr));
    gap: 10px;
    padding: 12px;
    overflow-y: auto;
    outline: none;
    user-select: none;
  }
  .card {
    padding-bottom: 6px;
    overflow: hidden;
    scroll-margin: 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
  }
  .card:hover {
    border-color: var(--line-strong);
  }
  .card[aria-selected="true"] {
    border-color: var(--accent);
    background: var(--selected);
  }
  .gallery:focus-visible .cursor {
    outline: 2px solid var(--accent);
  }
  .picture {
    position: relative;
    aspect-ratio: 2.1;
    margin-bottom: 5px;
    background: var(--wave-background);
  }
  .row {
    gap: 6px;
    padding: 0 8px;
  }
  .name {
    font-weight: 500;
  }
  .dot {
    width: 8px;
    height: 8px;
    border-radius: 50%;
  }
</style>
