<!-- @component Narrows the alarm list, and edits what is left at once. `count` alarms are listed. -->
<script lang="ts">
  import Filter from "@lucide/svelte/icons/list-filter";
  import { KIND_NAMES } from "../../../shared/contract/alarm.ts";
  import Button from "../../ui/Button.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import { counted, formatCount } from "../../ui/format.ts";
  import type { ListFilter } from "../../waveform/alarm-filter.ts";
  import { KIND_LABELS } from "../../waveform/alarm-table.ts";
  import { channelName } from "../../waveform/surface.ts";
  import Bounds from "../Bounds.svelte";
  import type { Session } from "../session.svelte.ts";
  import { filterActions } from "./filter-actions.ts";

  interface Props {
    session: Session;
    count: number;
    hasConfidence: boolean;
    open: boolean;
  }
  let { session, count, hasConfidence, open = $bindable() }: Props = $props();
  const { filter, alarms, isFiltered } = $derived(session);
  const { channels } = $derived(session.recording);
  const ANY = { value: undefined, label: "Any" };
  const STATES = [
    ANY,
    { value: "active", label: "Enabled" },
    { value: "disabled", label: "Disabled" },
  ] as const;
  const kinds = $derived(
    KIND_NAMES.filter((name) => alarms.counts[name] > 0 || name === filter.kind).map((value) => ({
      value,
      label: KIND_LABELS[value],
    })),
  );
  const channelOptions = $derived(
    Array.from({ length: channels }, (_, value) => ({ value, label: channelName(value, channels) })),
  );
  const change = (changes: ListFilter) => session.listOnly({ ...filter, ...changes });
  let summary: HTMLElement;

  function closeOnEscape(event: KeyboardEvent) {
    if (event.key !== "Escape") return;
    event.preventDefault();
    summary.querySelector("button")?.focus();
    open = false;
  }
</script>

<div class="filter" role="presentation" onkeydown={(event) => open && closeOnEscape(event)}>
  <div class="row" bind:this={summary}>
    <Button variant="quiet" icon={Filter} action={filterActions.show} aria-expanded={open}>Filter</Button>
    <span class="grow truncate muted small numeric" role="status">
      {#if isFiltered}{formatCount(count)} of {counted(alarms.count, "alarm")} listed{/if}
    </span>
    {#if isFiltered}<Button variant="quiet" action={filterActions.clear}>Clear</Button>{/if}
  </div>
  {#if open}
    <div class="fields" role="group" aria-label="Filter" data-alarm-filter>
      <div class="choices">
        <Select
          label="Kind"
          options={[ANY, ...kinds]}
          value={filter.kind}
          onchange={(kind) => change({ kind })}
        />
        {#if channels > 1}
          <Select
            label="Channel"
            options={[ANY, ...channelOptions]}
            value={filter.channel}
            onchange={(channel) => change({ channel })}
          />
        {/if}
        <Select label="State" options={STATES} value={filter.state} onchange={(state) => change({ state })} />
      </div>
      <div class="choices">
        <Bounds
          label="Length"
          unit="ms"
          live
          least={filter.leastMs}
          most={filter.mostMs}
          onchange={(leastMs, mostMs) => change({ leastMs, mostMs })}
        />
        {#if hasConfidence || (filter.leastPercent ?? filter.mostPercent) !== undefined}
          <Bounds
            label="Confidence"
            unit="%"
            live
            max={100}
            least={filter.leastPercent}
            most={filter.mostPercent}
            onchange={(leastPercent, mostPercent) => change({ leastPercent, mostPercent })}
          />
        {/if}
      </div>
    </div>
  {/if}
  {#if isFiltered}
    <div class="all row" role="group" aria-label="All the listed alarms">
      <Button action={filterActions.enable}>Enable all</Button>
      <Button action={filterActions.disable}>Disable all</Button>
      <Button action={filterActions.delete}>Delete all</Button>
    </div>
  {/if}
</div>

<style>
  .filter {
    flex: none;
    padding: 1px 2px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .fields {
    display: grid;
    gap: 6px;
    padding: 2px 8px 6px;
  }
  .choices {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 10px;
  }
  .all {
    gap: 4px;
    padding: 2px 8px 6px;
  }
</style>
