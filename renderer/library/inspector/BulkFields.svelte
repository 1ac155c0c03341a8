<!-- @component The catalogue fields of many recordings. Nothing changes until the whole is confirmed. -->
<script lang="ts">
  import { onDestroy } from "svelte";
  import { api } from "../../api/client.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import Button from "../../ui/Button.svelte";
  import { confirm } from "../../ui/dialogs/confirm.svelte.ts";
  import { counted } from "../../ui/format.ts";
  import { attempt, toast, warn } from "../../ui/toasts.svelte.ts";
  import {
    changeOf,
    choicesOf,
    describeValue,
    FIELD_NAMES,
    type FieldName,
    LABELS,
  } from "./catalogue-fields.ts";
  import CatalogueField from "./CatalogueField.svelte";

  const { ids, onleave, onapplied }: { ids: number[]; onleave: () => void; onapplied: () => void } = $props();

  // The parent makes a new form for other recordings, so changes that are applied late still go to their own.
  // svelte-ignore state_referenced_locally
  const ownIds = ids;
  const ownLibrary = workspace.state?.library.folder;
  const many = counted(ownIds.length, "recording");
  const texts = $state<Partial<Record<FieldName, string>>>({});

  const entered = () =>
    FIELD_NAMES.flatMap((name) => (texts[name] === undefined ? [] : [{ name, text: texts[name] }]));

  /** Returns whether they were made. */
  async function change(fields: { name: FieldName; text: string }[]): Promise<boolean> {
    const sentences = fields.map(({ name, text }) => `${LABELS[name]} will be ${describeValue(name, text)}.`);
    const message = `${sentences.join(" ")} This replaces what each of them holds now.`;
    if (!(await confirm({ title: `Change ${many}?`, message, submit: "Change" }))) return false;
    if (workspace.state?.library.folder !== ownLibrary)
      throw new Error("Those recordings are in another library.");
    const changes = Object.assign({}, ...fields.map(({ name, text }) => changeOf(name, text)));
    await api.updateRecordings({ ids: ownIds, changes });
    toast(`Changed ${many}.`);
    return true;
  }

  let isApplying = $state(false);

  async function apply() {
    const fields = entered();
    if (fields.length === 0) return onleave();
    if (isApplying) return;
    isApplying = true;
    if (await attempt(() => change(fields))) {
      for (const { name, text } of fields) if (texts[name] === text) texts[name] = undefined;
      onapplied();
    }
    isApplying = false;
  }

  onDestroy(() => {
    const fields = entered();
    if (fields.length > 0 && !isApplying)
      warn(`What you entered for ${many} has not been applied.`, {
        label: "Apply…",
        run: () => change(fields),
      });
  });
</script>

{#each FIELD_NAMES as name (name)}
  {@const isTyped = !choicesOf(name)}
  {@const clears = isTyped && texts[name] === ""}
  <CatalogueField
    {name}
    text={texts[name]}
    placeholder={clears ? "Will be cleared" : "Leave as they are"}
    ontext={(text) => (texts[name] = isTyped ? text || undefined : text)}
    onenter={apply}
    onescape={() => {
      texts[name] = undefined;
      onleave();
    }}
    onclear={isTyped ? () => (texts[name] = clears ? undefined : "") : undefined}
  />
{/each}
<div class="apply stack">
  <Button variant="primary" disabled={entered().length === 0} onclick={apply}>Change {many}…</Button>
</div>

<style>
  .apply {
    position: sticky;
    bottom: 0;
    margin-bottom: -12px;
    padding: 6px 0 12px;
    background: var(--panel);
  }
</style>
