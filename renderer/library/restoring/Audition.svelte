<!-- @component A dialog's settings, beside a passage of any of the recordings that they are for. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Treatment } from "../../../shared/contract/api/catalogue.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import Select from "../../ui/fields/Select.svelte";
  import Slider from "../../ui/fields/Slider.svelte";
  import { asSentence } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";
  import PassagePlayer from "./PassagePlayer.svelte";

  /** More are chosen by their number, as each title is one request. */
  const MOST_LISTED = 40;

  const { ids, treatment, children }: { ids: number[]; treatment: Treatment; children: Snippet } = $props();
  let number = $state(1);
  const id = $derived(ids[number - 1]);
  const titleOf = ({ title, fileName }: { title: string; fileName: string }) => title || fileName;

  const heard = new Query([], async (cancel) => {
    const [recording, suggested] = await Promise.all([
      api.getRecording({ id }),
      api.suggestPassage({ id }, { cancel }),
    ]);
    return { recording, suggested };
  });
  const listed = new Query([], () =>
    ids.length > 1 && ids.length <= MOST_LISTED
      ? Promise.all(ids.map((each) => api.getRecording({ id: each })))
      : undefined,
  );
  const options = $derived(
    listed.value?.map((recording, index) => ({ value: index + 1, label: titleOf(recording) })),
  );
  const shown = $derived(heard.value?.recording.id === id ? heard.value : undefined);
</script>

<div class="columns">
  <div class="stack">{@render children()}</div>
  <section class="stack" aria-label="Preview">
    {#if options}
      <Select label="Listen to" {options} bind:value={number} />
    {:else if ids.length > 1}
      <Slider
        label="Listen to number"
        hint={shown ? titleOf(shown.recording) : "…"}
        min={1}
        max={ids.length}
        step={1}
        value={number}
        onchange={(value) => (number = value)}
      />
    {/if}
    {#if shown}
      {#key id}<PassagePlayer recording={shown.recording} suggested={shown.suggested} {treatment} />{/key}
    {:else if heard.error}<Notice>{asSentence(heard.error)}</Notice>
    {:else}<p class="muted small" role="status">Choosing a passage…</p>{/if}
  </section>
</div>

<style>
  .columns {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(380px, 100%), 1fr));
    align-items: start;
    gap: 16px 28px;
  }
  section {
    position: sticky;
    top: 0;
    min-height: 300px;
  }
</style>
