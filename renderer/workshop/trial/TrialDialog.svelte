<!-- @component "Test this set": its grade on clicks that its templates have not seen. -->
<script lang="ts">
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import { choosePath } from "../../host/choose-paths.ts";
  import Button from "../../ui/Button.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import Field from "../../ui/fields/Field.svelte";
  import { counted, formatCount } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import GrowthChart from "./GrowthChart.svelte";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";
  import { formatGrade } from "../wording.ts";

  const { open, onclose }: { open: OpenSet; onclose: () => void } = $props();
  const methods = workspace.methods.filter(({ usesTemplates }) => usesTemplates);
  /** The method that rests on templates alone shows most plainly what they are worth. */
  let method = $state("template");
  let cleanAudio = $state<string>();

  const query = new Query([], async (cancel) => {
    const asked = { method, cleanAudio };
    // The last edit must have reached the library.
    await open.synchronise();
    return { ...asked, ...(await api.tryTemplateSet({ id: open.id, ...asked }, { cancel })) };
  });
  const trial = $derived(
    query.value?.method === method && query.value.cleanAudio === cleanAudio ? query.value : undefined,
  );
  const grades = $derived([
    { label: "Not restored", grade: trial?.unrestored },
    { label: "Without the set", grade: trial?.without },
    { label: "With the set", grade: trial?.growth.at(-1)?.grade },
  ]);

  async function browse() {
    cleanAudio =
      (await choosePath({ kind: "file", title: "Choose audio without clicks", submit: "Choose" })) ??
      cleanAudio;
  }
</script>

<Dialog title="Test this set" width={680} {onclose}>
  <div class="choices">
    <Select
      label="Method"
      options={methods.map(({ name, title }) => ({ value: name, label: title }))}
      bind:value={method}
    />
    <Field label="Clean audio">
      {#snippet children(control)}
        <div class="row">
          <input {...control} class="grow" readonly value={cleanAudio ?? "Generated music"} />
          {#if cleanAudio}<Button onclick={() => (cleanAudio = undefined)}>Generate</Button>{/if}
          <Button onclick={browse}>Choose a file…</Button>
        </div>
      {/snippet}
    </Field>
  </div>
  <dl aria-live="polite">
    {#each grades as { label, grade } (label)}
      <div>
        <dt class="muted small">{label}</dt>
        <dd class="numeric">{grade === undefined ? "…" : formatGrade(grade)}</dd>
      </div>
    {/each}
  </dl>
  <div class="chart">
    {#if trial}<GrowthChart {trial} />
    {:else if query.error}<Notice>{query.error}</Notice>
    {:else}<p class="muted">Restoring and grading…</p>{/if}
  </div>
  <p class="muted small">
    {#if trial}
      {formatCount(trial.heldOut)} of the set's {counted(open.set.clicks.length, "click")} were held out of the
      templates, and {trial.added < trial.heldOut ? `${formatCount(trial.added)} of those` : "all of those"} were
      added to the audio.
    {:else}A third of the clicks are held out of the templates, and the test is made with those.{/if}
    Grades are PEAQ's: 0 is imperceptible, −4 very annoying, and a difference of 0.1 can be heard.
  </p>
</Dialog>

<style>
  .choices {
    display: grid;
    grid-template-columns: 190px minmax(0, 1fr);
    gap: 12px;
  }
  dl {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 8px;
  }
  dl > div {
    padding: 6px 12px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  dl > div:last-child {
    background: var(--selected);
  }
  dd {
    font-size: 20px;
    font-weight: 600;
  }
  .chart {
    display: grid;
    place-items: center;
    min-height: 240px;
  }
</style>
