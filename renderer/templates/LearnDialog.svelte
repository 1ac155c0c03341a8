<!-- @component Harvests the silent grooves of the given recordings, or of a source's, for a new set or `into` one. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { SvelteMap, SvelteSet } from "svelte/reactivity";
  import type { Span } from "../../shared/contract/alarm.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
  import { MOST_RECORDINGS } from "../../shared/contract/template-set.ts";
  import { spanLength } from "../../shared/engine/basics/spans.ts";
  import { messageOf } from "../../shared/errors.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { nameOf, optionsOf, workspace } from "../api/workspace.svelte.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { counted } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import GrooveEditor from "./GrooveEditor.svelte";
  import { announce } from "./set-files.ts";

  const { ids, into, onclose }: { ids?: number[]; into?: TemplateSetEntry; onclose: () => void } = $props();
  let sourceId = $state(untrack(() => into?.sourceId ?? null));
  // In two steps, so that a typed name gives way to another source, but not to a reload of the sources.
  const sourceName = $derived(nameOf(workspace.sources, sourceId) ?? "");
  let name = $derived(sourceName);
  let shownId = $state<number>();
  const grooves = new SvelteMap<number, Span[]>();
  const faults = new SvelteMap<number, string>();
  const redrawn = new SvelteSet<number>();
  const ticks = new SvelteMap<number, boolean>();

  const listing = new Query([], async (): Promise<Recording[]> => {
    if (ids) return Promise.all(ids.slice(0, MOST_RECORDINGS).map((id) => api.getRecording({ id })));
    return (
      await api.listRecordings({ sourceId: sourceId ?? undefined, master: "present", limit: MOST_RECORDINGS })
    ).items;
  });
  const recordings = $derived(listing.value ?? []);
  const shown = $derived(recordings.find(({ id }) => id === shownId) ?? recordings.at(0));
  /** Any that was there when the set was saved is in it already, or may have been left out on purpose. */
  const isNew = ({ addedAt }: Recording) => !into || addedAt > into.versions[0].createdAt;
  const isTicked = (recording: Recording) => ticks.get(recording.id) ?? isNew(recording);
  const isUsed = (recording: Recording) => isTicked(recording) && grooves.get(recording.id)?.length !== 0;
  const allTicked = $derived(recordings.every(isTicked));
  const used = $derived(recordings.filter(isUsed));

  /** One at a time, and the one that is shown first. */
  async function propose(signal: AbortSignal) {
    for (;;) {
      const id = [shown, ...recordings].find((each) => each && !grooves.has(each.id))?.id;
      if (id === undefined) return;
      const [outcome] = await Promise.allSettled([api.findGrooves({ id }, { cancel: signal })]);
      if (signal.aborted) return;
      if (outcome.status === "rejected") faults.set(id, messageOf(outcome.reason));
      if (!grooves.has(id)) grooves.set(id, outcome.status === "fulfilled" ? outcome.value : []);
    }
  }

  $effect(() => {
    const search = new AbortController();
    if (listing.value) untrack(() => void propose(search.signal));
    return () => search.abort();
  });

  function redraw(id: number, spans: Span[]) {
    grooves.set(id, spans);
    redrawn.add(id);
    if (!ticks.has(id)) ticks.set(id, true);
  }

  function tickAll(ticked: boolean) {
    for (const { id } of recordings) ticks.set(id, ticked);
  }

  function describe({ id, sampleRate }: Recording): string {
    const seconds = grooves.get(id)?.reduce((sum, span) => sum + spanLength(span) / sampleRate, 0);
    return seconds === undefined ? "…" : seconds === 0 ? "none" : `${seconds.toFixed(1)} s`;
  }

  async function learn(cancel: AbortSignal) {
    // A mere proposal is not sent to a set, which may hold that groove as a person cut it.
    const chosen = used.map(({ id }) => ({
      id,
      ranges: into && !redrawn.has(id) ? undefined : grooves.get(id),
    }));
    const { id, versions, warnings } = await (into
      ? api.extendTemplateSet({ id: into.id, recordings: chosen }, { cancel })
      : api.learnTemplateSet({ name, sourceId, recordings: chosen }, { cancel }));
    const [{ templates, clicks, tails, version }] = versions;
    const contents = `${counted(templates, "template")} from ${counted(clicks, "click")}${tails > 0 ? `, and ${counted(tails, "tail")}` : ""}`;
    const title = into ? `Version ${version} has ${contents}` : `Learned ${contents}`;
    if (!into) navigate("workshop", { id });
    announce(title, warnings);
  }
</script>

<Dialog
  title={into ? `Add clicks to “${into.name}”` : "Learn a template set"}
  width={920}
  submit={into ? "Add" : "Learn"}
  canSubmit={used.length > 0 && (into !== undefined || name.trim() !== "")}
  onsubmit={learn}
  {onclose}
>
  <div class="columns">
    <Select
      label="Source"
      options={optionsOf(workspace.sources, ids ? "None" : "Any: every recording")}
      bind:value={sourceId}
    />
    {#if !into}<TextField label="Name" maxlength={200} bind:value={name} />{/if}
  </div>
  {#if !recordings.every(isNew)}
    <p class="muted small">
      Only recordings that are newer than the set start ticked. Clicks that you removed stay out.
    </p>
  {/if}
  {#if shown}
    {@const { id } = shown}
    <div class="columns harvest">
      <ul aria-label="Recordings to harvest">
        {#each recordings as recording (recording.id)}
          {@const title = recording.title || recording.fileName}
          <li class={["row", { shown: recording.id === id }]}>
            <input
              type="checkbox"
              aria-label="Use {title}"
              disabled={grooves.get(recording.id)?.length === 0}
              bind:checked={() => isUsed(recording), (checked) => ticks.set(recording.id, checked)}
            />
            <button
              type="button"
              class="row grow"
              aria-current={recording.id === id}
              onclick={() => (shownId = recording.id)}
            >
              <span class="grow truncate" {title}>{title}</span>
              <span class="muted small numeric">{describe(recording)}</span>
            </button>
          </li>
        {/each}
      </ul>
      <div class="stack">
        {#if faults.has(id)}<Notice>{faults.get(id)}</Notice>
        {:else}
          {#key id}<GrooveEditor
              recording={shown}
              grooves={grooves.get(id)}
              onchange={(spans) => redraw(id, spans)}
            />{/key}
        {/if}
      </div>
    </div>
  {:else if listing.value || listing.error}
    <EmptyState
      title="No recordings to learn from"
      message={listing.error || "Add recordings to the library, and give them this source."}
    />
  {/if}
  {#snippet footer()}
    <Button variant="quiet" onclick={() => tickAll(!allTicked)}>
      {allTicked ? "Use none" : "Use all"}
    </Button>
    <span class="muted small">
      Clicks are taken from the grooves of {counted(used.length, "recording")}.
      {into ? `This saves the next version${into.unsaved ? ", with your unsaved edits" : ""}.` : ""}
    </span>
  {/snippet}
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: 260px minmax(0, 1fr);
    gap: 16px;
  }
  .harvest {
    grid-template-rows: clamp(300px, 46vh, 480px);
  }
  ul {
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  li {
    padding-left: 8px;
  }
  li:hover {
    background: var(--hover);
  }
  li.shown {
    background: var(--selected);
  }
  button {
    height: var(--control);
    padding-right: 8px;
  }
</style>
