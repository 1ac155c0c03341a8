<!-- @component Every alarm as a row, between the cracks and the details of the chosen one. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { StoredAlarm } from "../../../shared/contract/api/restorations.ts";
  import { spanLength } from "../../../shared/engine/basics/spans.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Grid, { type Column } from "../../ui/tables/Grid.svelte";
  import { passes } from "../../waveform/alarm-filter.ts";
  import { type AlarmOrder, KIND_LABELS } from "../../waveform/alarm-table.ts";
  import { formatDuration, formatPosition } from "../../waveform/axes.ts";
  import { channelName } from "../../waveform/surface.ts";
  import { alarmActions } from "./alarm-actions.ts";
  import { ORIGINS, percent } from "./alarm-words.ts";
  import AlarmDetails from "./AlarmDetails.svelte";
  import AlarmFilter from "./AlarmFilter.svelte";
  import AlarmFlag from "./AlarmFlag.svelte";
  import CrackList from "./CrackList.svelte";
  import KindFilter from "./KindFilter.svelte";
  import PlaceRows from "../PlaceRows.svelte";
  import type { Session } from "../session.svelte.ts";

  /** `filtering` is whether the filter's fields are shown. */
  let { session, filtering = $bindable() }: { session: Session; filtering: boolean } = $props();
  const { sampleRate, channels } = $derived(session.recording);
  /** Sorting waits this long after an edit, so that the sound and the picture change first. */
  const SETTLE_MS = 150;

  const hasConfidence = $derived(session.alarms.columns.confidence.some((value) => value >= 0));
  const isMixed = $derived(session.alarms.hasKinds && !session.filter.kind);
  const isByConfidence = $derived((session.filter.leastPercent ?? session.filter.mostPercent) !== undefined);
  const columns = $derived<Column<AlarmOrder>[]>([
    { name: "time", label: "Time", width: 92 },
    ...(channels > 1 ? [{ name: "channel", label: "Ch", width: 38 } as const] : []),
    ...(isMixed ? [{ name: "kind", label: "Kind", width: 60 } as const] : []),
    { name: "length", label: "Length", width: 70, numeric: true },
    { name: "severity", label: "Severity", width: 74, numeric: true, spare: isMixed ? 2 : 0 },
    ...(hasConfidence
      ? [
          {
            name: "confidence",
            label: "Sure",
            width: 56,
            numeric: true,
            spare: isByConfidence ? 0 : 3,
          } as const,
        ]
      : []),
    { name: "origin", label: "Origin", width: 80, grow: 1, spare: 1 },
  ]);
  let sort = $state.raw<{ name: AlarmOrder; descending: boolean }>({ name: "time", descending: false });
  let listed = $state.raw(untrack(() => session.alarms));
  let inView = $state.raw<number[]>([]);
  let grid = $state<Grid<number, AlarmOrder>>();
  const isListed = $derived.by(() => {
    const [filter, rate] = [session.filter, sampleRate];
    return (alarm: StoredAlarm) => passes(alarm, filter, rate);
  });
  const keys = $derived(
    listed.sortedIds(sort.name, sort.descending, session.isFiltered ? isListed : undefined),
  );
  const cursor = $derived(session.selection.cursor);

  $effect(() => {
    const { alarms } = session;
    const timer = setTimeout(() => (listed = alarms), untrack(() => listed.count) > 5000 ? SETTLE_MS : 0);
    return () => clearTimeout(timer);
  });

  $effect(() => {
    void session.wantedFilter;
    untrack(() => grid?.reveal(0));
  });

  $effect(() => {
    const row = cursor === undefined ? -1 : keys.indexOf(cursor);
    if (row >= 0) untrack(() => grid?.reveal(row));
  });

  /** The packed columns hold no text, so template names are fetched for the rows that stay in view. */
  const matches: Query<StoredAlarm[]> = new Query([], async () => {
    const wanted = [cursor, ...inView]
      .flatMap((id) => listed.find(id) ?? [])
      .filter(({ origin }) => origin === "template");
    const [known, alarms] = untrack(() => [matches.value, session.alarms] as const);
    const found = [];
    // One at a time, which leaves the browser's other connections to the sound and the picture.
    for (const { id } of wanted) {
      if (!alarms.find(id)) continue;
      found.push(known?.find((alarm) => alarm.id === id) ?? (await api.getAlarm({ id })));
    }
    return found;
  });
  const matchOf = (id: number): StoredAlarm | undefined => matches.value?.find((alarm) => alarm.id === id);
  let viewTimer = 0;
  function onview(first: number, last: number) {
    const ids = keys.slice(first, last + 1);
    clearTimeout(viewTimer);
    viewTimer = window.setTimeout(() => (inView = ids), SETTLE_MS);
  }

  function onsort(name: AlarmOrder) {
    sort = {
      name,
      descending: name === sort.name ? !sort.descending : ["severity", "length", "kind"].includes(name),
    };
    grid?.reveal(0);
  }

  function visit(closeUp: boolean) {
    session.range = undefined;
    if (session.current) session.visit(session.current, { closeUp });
  }
</script>

{#if session.alarms.count > 0 || session.isFiltered}
  <AlarmFilter {session} count={keys.length} {hasConfidence} bind:open={filtering} />
{/if}
<KindFilter {session} />
<CrackList {session} />
<PlaceRows onvisit={() => visit(false)}>
  <Grid
    bind:this={grid}
    label="Alarms"
    {columns}
    {keys}
    selection={session.selection}
    {sort}
    {onsort}
    {onview}
    onopen={() => visit(true)}
  >
    {#snippet cell(name, id)}
      {@const alarm = session.alarms.find(id)}
      {#if alarm}
        {@const unrepaired = session.whyUnrepaired(alarm)}
        <span class={["numeric", { muted: unrepaired || name === "origin" }]}>
          {#if name === "time"}<AlarmFlag {alarm} {session} />{formatPosition(alarm.start, sampleRate)}
          {:else if name === "channel"}{channelName(alarm.channel, channels)}
          {:else if name === "kind"}{KIND_LABELS[alarm.kind ?? "click"]}
          {:else if name === "length"}{formatDuration(spanLength(alarm), sampleRate)}
          {:else if name === "severity"}{alarm.score > 0
              ? alarm.score.toFixed(alarm.score < 100 ? 1 : 0)
              : "–"}
          {:else if name === "confidence"}{alarm.confidence === undefined ? "–" : percent(alarm.confidence)}
          {:else}{unrepaired ?? matchOf(id)?.template ?? ORIGINS[alarm.origin]}{/if}
        </span>
      {/if}
    {/snippet}
    {#snippet empty()}
      {#if session.isFiltered}
        <EmptyState title="No alarm passes the filter" message="Widen it, or press Clear." />
      {:else if session.loaded && session.restoration?.detected}
        <EmptyState title="No alarms" message="Select a click and press A to repair it." />
      {:else if session.loaded && ["queued", "restoring"].includes(session.recording.status)}
        <EmptyState
          title="Finding the clicks…"
          message="They are listed here when the whole side is done. You can listen meanwhile."
        />
      {:else if session.loaded}
        <EmptyState
          title="Not restored yet"
          message="Restore the side to find its clicks, or select one and press A."
        >
          <Button action={alarmActions.restore}>Find the clicks…</Button>
        </EmptyState>
      {/if}
    {/snippet}
  </Grid>
</PlaceRows>

<AlarmDetails {session} match={session.current && matchOf(session.current.id)} />
