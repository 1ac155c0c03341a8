<script lang="ts">
  import { SvelteSet } from "svelte/reactivity";
  import {
    COLUMN_FIELDS,
    type ColumnField,
    type CsvChoices,
    FIELD_LABELS,
  } from "../../shared/contract/api/delivery.ts";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { splitPath } from "../host/paths.ts";
  import Button from "../ui/Button.svelte";
  import Checkbox from "../ui/fields/Checkbox.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import { counted, formatCount } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import Select from "../ui/fields/Select.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { toast } from "../ui/toasts.svelte.ts";
  import { CODE_PAGES } from "./code-pages.ts";
  import ImportRows from "./ImportRows.svelte";
  import Scroller from "./Scroller.svelte";

  const { path, onclose }: { path: string; onclose: () => void } = $props();
  let choices = $state.raw<CsvChoices>({});
  const query = new Query([], () => api.previewCatalogue({ file: { path }, ...choices }));
  const preview = $derived(query.value);

  const SEPARATORS = [
    { value: "comma", label: "Commas" },
    { value: "semicolon", label: "Semicolons" },
    { value: "tab", label: "Tabs" },
    { value: "bar", label: "Vertical bars" },
  ] as const;
  const KEYS = (["fileName", "identifier"] as const).map((value) => ({ value, label: FIELD_LABELS[value] }));
  const FIELDS = [
    { value: null, label: "Not imported" },
    ...COLUMN_FIELDS.map((value) => ({ value, label: FIELD_LABELS[value] })),
  ];
  const CHECKED = { value: "checked", label: "Must agree" } as const;
  /** Columns that can be compared with the recording stay so after a person has set them aside. */
  const comparable = new SvelteSet<string>();

  const choose = (more: CsvChoices) => (choices = { ...choices, ...more });
  /** Columns chosen for one reading of the file mean nothing in another. */
  const reread = (more: CsvChoices) => choose({ ...more, columns: undefined, matchBy: undefined });

  function assign(column: number, field: ColumnField | "checked" | null) {
    const others = (choices.columns ?? []).filter(
      (each) => each.column !== column && (!field || each.field !== field),
    );
    choose({ columns: field === "checked" ? others : [...others, { column, field }] });
  }

  async function importRows() {
    const { counts } = await api.importCatalogue({ file: { path }, ...choices });
    const leftOut = counts.leftOut > 0 ? `, and left out ${counted(counts.leftOut, "row")}` : "";
    toast(`Changed ${counted(counts.changed, "recording")}${leftOut}.`);
  }
</script>

<Dialog
  title="Import {splitPath(path).name}"
  width={980}
  submit="Import"
  canSubmit={!query.error && preview?.questions.length === 0 && preview.counts.changed > 0}
  onsubmit={importRows}
  {onclose}
>
  {#if query.error}<Notice>{query.error}</Notice>{/if}
  {#if preview}
    {@const { legacy, counts } = preview}
    <div class="reading">
      <Select
        label="Encoding"
        disabled={!legacy}
        options={legacy ? CODE_PAGES : [{ value: "", label: "Unicode" }]}
        value={legacy?.encoding ?? ""}
        onchange={(encoding) => choose({ encoding })}
      />
      <Select
        label="Separated by"
        options={SEPARATORS}
        value={preview.separator}
        onchange={(separator) => reread({ separator })}
      />
      <TextField
        label="Headings on line"
        type="number"
        min="1"
        value={String(preview.headingLine)}
        onchange={({ currentTarget: { valueAsNumber } }) =>
          reread({ headingLine: valueAsNumber >= 1 ? Math.floor(valueAsNumber) : undefined })}
      />
      <Select
        label="Match rows by"
        options={KEYS}
        value={preview.matchBy ?? "fileName"}
        onchange={(matchBy) => choose({ matchBy })}
      />
    </div>
    {#each preview.questions as { about, message } (message)}
      <Notice tone="warning">
        <div class="row">
          <span class="grow">
            {message}{about === "encoding" ? " If that is wrong, choose another encoding." : ""}
          </span>
          {#if about === "encoding"}<Button onclick={() => choose({ encoding: legacy?.encoding })}>
              That is right
            </Button>{/if}
        </div>
      </Notice>
    {/each}
    <div class="halves">
      <div class="stack">
        <h3>Columns</h3>
        <Scroller label="Columns">
          {#each preview.columns as { heading, field, checked }, i (i)}
            {@const name = heading || `Column ${i + 1}`}
            <div class="column">
              <span class={["truncate", { muted: !field && !checked }]} title={name}>{name}</span>
              <Select
                bare
                label="Field of {name}"
                options={checked || comparable.has(heading) ? [CHECKED, ...FIELDS] : FIELDS}
                value={checked ? CHECKED.value : field}
                onchange={(chosen) => {
                  if (checked) comparable.add(heading);
                  assign(i + 1, chosen);
                }}
              />
            </div>
          {/each}
        </Scroller>
      </div>
      <div class="stack">
        <h3 aria-live="polite">
          {counted(counts.changed, "recording")} to change, {formatCount(counts.unchanged)} unchanged, {counted(
            counts.leftOut,
            "row",
          )} left out
        </h3>
        <ImportRows {preview} />
      </div>
    </div>
  {/if}
  {#snippet footer()}
    <Checkbox
      label="Empty cells clear their fields"
      checked={choices.clearEmpty ?? false}
      onchange={(clearEmpty) => choose({ clearEmpty })}
    />
    <Checkbox
      label="Identifiers may change"
      checked={choices.changeIdentifiers ?? false}
      onchange={(changeIdentifiers) => choose({ changeIdentifiers })}
    />
  {/snippet}
</Dialog>

<style>
  .reading {
    display: grid;
    grid-template-columns: 280px repeat(3, 1fr);
    gap: 12px;
  }
  .halves {
    display: grid;
    grid-template: minmax(0, 1fr) / 280px minmax(0, 1fr);
    gap: 12px;
    height: clamp(200px, 100vh - 350px, 560px);
  }
  .halves .stack {
    gap: 6px;
  }
  .column {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 150px;
    align-items: center;
    gap: 8px;
    margin: 5px 6px 5px 10px;
  }
</style>
