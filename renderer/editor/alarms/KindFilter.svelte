<!-- @component How many alarms there are of each kind. Pressing one lists that kind alone. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { KIND_NAMES, type KindName } from "../../../shared/contract/alarm.ts";
  import { formatCount } from "../../ui/format.ts";
  import { KIND_LABELS } from "../../waveform/alarm-table.ts";
  import type { Session } from "../session.svelte.ts";

  const { session }: { session: Session } = $props();
  const { counts } = $derived(session.alarms);
  const colourOf = (name: KindName) => (name === "click" ? "--alarm-moderate" : `--damage-${name}`);

  // An alarm of another kind may be marked, picked in the waveform, or made by a change of kind.
  $effect(() => {
    const { chosen } = session;
    untrack(() => {
      const { kind, ...rest } = session.filter;
      if (kind && chosen.some((alarm) => (alarm.kind ?? "click") !== kind)) session.wantedFilter = rest;
    });
  });
</script>

{#if session.alarms.hasKinds}
  <div role="group" aria-label="List one kind" class="small numeric">
    {#each KIND_NAMES.filter((name) => counts[name] > 0) as name (name)}
      {@const isListed = session.filter.kind === name}
      <button
        aria-pressed={isListed}
        title={isListed ? "List every kind" : "List this kind alone"}
        onclick={() => session.listOnly({ ...session.filter, kind: isListed ? undefined : name })}
      >
        <i style:background="var({colourOf(name)})"></i>{KIND_LABELS[name]}
        <b>({formatCount(counts[name])})</b>
      </button>
    {/each}
  </div>
{/if}

<style>
  div {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 4px;
    padding: 6px 8px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  button {
    height: 24px;
    padding: 0 8px;
    border: 1px solid var(--line-strong);
    border-radius: 12px;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  [aria-pressed="true"] {
    border-color: var(--accent);
    background: var(--selected);
  }
  i {
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 5px;
    border-radius: 2px;
  }
</style>
