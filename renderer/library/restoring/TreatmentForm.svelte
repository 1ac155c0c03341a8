<!-- @component How to restore: a method, its settings and, if it can use one, a template set. -->
<script lang="ts">
  import type { Treatment } from "../../../shared/contract/api/catalogue.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import { setOptions } from "../../templates/set-options.ts";
  import SetSuggestion from "../../templates/SetSuggestion.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import SettingsForm from "../../ui/fields/SettingsForm.svelte";

  /** Given a `recordingId`, it suggests a template set. */
  let { treatment = $bindable(), recordingId }: { treatment: Treatment; recordingId?: number } = $props();
  const described = (name: string) => workspace.methods.find((method) => method.name === name);
  const method = $derived(described(treatment.method));

  /** Sensitivity means the same to every method; other settings do not carry over. */
  function chooseMethod(name: string) {
    const { sensitivity } = treatment.settings;
    treatment = {
      method: name,
      settings: sensitivity === undefined ? {} : { sensitivity },
      templateSetId: described(name)?.usesTemplates ? treatment.templateSetId : null,
    };
  }
</script>

<Select
  label="Method"
  hint={method?.summary}
  options={workspace.methods.map(({ name, title }) => ({ value: name, label: title }))}
  bind:value={() => treatment.method, chooseMethod}
/>
{#if method?.usesTemplates}
  <Select
    label="Template set"
    hint={workspace.templateSets.find(({ id }) => id === treatment.templateSetId)?.unsaved
      ? "Its edits in the workshop are not used until they are saved."
      : undefined}
    options={setOptions("None: learn from each recording", treatment.templateSetId)}
    bind:value={
      () => treatment.templateSetId, (templateSetId) => (treatment = { ...treatment, templateSetId })
    }
  />
  {#if recordingId && workspace.templateSets.length > 0}
    <SetSuggestion
      {recordingId}
      chosen={treatment.templateSetId}
      onchoose={(templateSetId) => (treatment = { ...treatment, templateSetId })}
    />
  {/if}
{/if}
{#if method}
  <SettingsForm
    parameters={method.parameters}
    bind:settings={() => treatment.settings, (settings) => (treatment = { ...treatment, settings })}
  />
{/if}
