<!-- @component Catalogue fields of one recording or of many. Each is saved as it is left. -->
<script lang="ts">
  import { LONGEST_LINE, LONGEST_NOTE } from "../../../shared/contract/api/fields.ts";
  import type {
    CatalogueFields,
    Recording,
    RecordingChanges,
  } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import { optionsOf, workspace } from "../../api/workspace.svelte.ts";
  import { confirm } from "../../ui/confirm.svelte.ts";
  import { counted } from "../../ui/format.ts";
  import { attempt, toast } from "../../ui/toasts.svelte.ts";

  const { ids, recording, onleave }: { ids: number[]; recording?: Recording; onleave: () => void } = $props();

  const LABELS: Record<keyof CatalogueFields, string> = {
    title: "Title",
    artist: "Artist",
    album: "Album",
    identifier: "Identifier",
    label: "Label",
    catalogueNumber: "Catalogue no.",
    matrixNumber: "Matrix no.",
    side: "Side",
    date: "Date",
    rights: "Rights",
    notes: "Notes",
  };
  const UNCHANGED = "Leave as they are";
  const id = $props.id();
  // The parent makes a new form for other recordings, so a field that is left late still saves to its own.
  // svelte-ignore state_referenced_locally
  const ownIds = ids;
  const many = counted(ownIds.length, "recording");
  const groupings = $derived([
    { name: "collectionId", label: "Collection", options: optionsOf(workspace.collections, "None") },
    { name: "sourceId", label: "Source", options: optionsOf(workspace.sources, "None") },
  ] as const);
  let form: HTMLElement;

  export function focus() {
    form.querySelector("input")?.select();
  }

  async function save(label: string, changes: RecordingChanges) {
    await api.updateRecordings({ ids: ownIds, changes });
    if (ownIds.length > 1) toast(`Set ${label.toLowerCase()} on ${many}.`);
  }

  async function saveText(name: keyof CatalogueFields, field: HTMLInputElement | HTMLTextAreaElement) {
    const { value } = field;
    const message = `${LABELS[name]} will be “${value}” on all of them, whatever it is now.`;
    if (ownIds.length === 1 || (await confirm({ title: `Change ${many}?`, message, submit: "Change" })))
      await save(LABELS[name], { [name]: value });
    else field.value = "";
  }

  function handlers(name: keyof CatalogueFields) {
    type On<E> = E & { currentTarget: HTMLInputElement | HTMLTextAreaElement };
    return {
      onchange: ({ currentTarget }: On<Event>) => attempt(() => saveText(name, currentTarget)),
      onkeydown(event: On<KeyboardEvent>) {
        if (event.key === "Escape") event.currentTarget.value = recording?.[name] ?? "";
        else if (event.key !== "Enter" || name === "notes" || event.isComposing) return;
        event.preventDefault();
        onleave();
      },
    };
  }
</script>

<div class="fields" bind:this={form}>
  {#each groupings as { name, label, options } (name)}
    <label for="{id}-{name}">{label}</label>
    <select
      id="{id}-{name}"
      value={String(recording?.[name])}
      onchange={({ currentTarget: { value } }) => attempt(() => save(label, { [name]: JSON.parse(value) }))}
    >
      {#if !recording}<option value="undefined" disabled>{UNCHANGED}</option>{/if}
      {#each options as option (option.value)}<option value={String(option.value)}>
          {option.label}
        </option>{/each}
    </select>
  {/each}
  {#each Object.keys(LABELS) as (keyof CatalogueFields)[] as name (name)}
    {@const { onchange, onkeydown } = handlers(name)}
    {@const value = recording?.[name] ?? ""}
    {@const placeholder = recording ? undefined : UNCHANGED}
    <label for="{id}-{name}">{LABELS[name]}</label>
    {#if name === "notes"}
      <textarea
        id="{id}-{name}"
        rows="3"
        maxlength={LONGEST_NOTE}
        {value}
        {placeholder}
        {onchange}
        {onkeydown}></textarea>
    {:else}
      <input
        id="{id}-{name}"
        maxlength={LONGEST_LINE}
        autocomplete="off"
        {value}
        {placeholder}
        {onchange}
        {onkeydown}
      />
    {/if}
  {/each}
</div>

<style>
  .fields {
    --control: 26px;
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    gap: 5px 8px;
    padding: 12px 14px;
  }
  label {
    color: var(--text-muted);
    font-size: 12px;
    line-height: var(--control);
  }
  input,
  select,
  textarea {
    border-color: color-mix(in srgb, var(--line), var(--line-strong));
  }
</style>
