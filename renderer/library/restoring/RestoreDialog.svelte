<script lang="ts">
  import type { Source, Treatment } from "../../../shared/contract/api/catalogue.ts";
  import { api } from "../../api/client.ts";
  import { optionsOf, workspace } from "../../api/workspace.svelte.ts";
  import Checkbox from "../../ui/fields/Checkbox.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";
  import Select from "../../ui/fields/Select.svelte";
  import { reportBatch } from "../actions/report-batch.ts";
  import TreatmentForm from "./TreatmentForm.svelte";

  interface Props {
    ids: number[];
    /** Of the first recording, and how that one is restored by default. */
    source: Source | undefined;
    treatment: Treatment;
    onclose: () => void;
  }
  let { ids, source, treatment, onclose }: Props = $props();
  let presetId = $derived(source?.presetId ?? null);
  const origin = $derived.by(() => {
    if (presetId === null || presetId !== source?.presetId) return undefined;
    return ids.length === 1
      ? `The default of the source “${source.name}”.`
      : `The default of the first one's source, “${source.name}”. Here it is used for all.`;
  });
  let first = $state(false);

  function usePreset(id: number | null) {
    const preset = workspace.presets.find((each) => each.id === id);
    if (preset)
      treatment = { method: preset.method, settings: preset.settings, templateSetId: preset.templateSetId };
  }

  function customise(changed: Treatment) {
    [treatment, presetId] = [changed, null];
  }

  async function restore() {
    const { jobIds, refused } = await api.restoreRecordings({ ids, treatment, first });
    reportBatch(`Queued ${counted(jobIds.length, "restoration")}`, refused);
  }
</script>

<Dialog
  title="Restore {counted(ids.length, 'recording')}"
  width={500}
  submit="Restore"
  onsubmit={restore}
  {onclose}
>
  <p class="muted">This makes a new version. Earlier versions and a person's edits are kept.</p>
  {#if workspace.presets.length > 0}
    <Select
      label="Preset"
      hint={origin}
      options={optionsOf(workspace.presets, "Custom")}
      bind:value={presetId}
      onchange={usePreset}
    />
  {/if}
  <TreatmentForm
    bind:treatment={() => treatment, customise}
    recordingId={ids.length === 1 ? ids[0] : undefined}
  />
  {#snippet footer()}<Checkbox label="Ahead of other jobs" bind:checked={first} />{/snippet}
</Dialog>
