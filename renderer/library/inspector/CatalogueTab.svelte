<!-- @component The catalogue fields of one recording. Each is saved as it is left. -->
<script lang="ts">
  import { onDestroy } from "svelte";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { choicesOf, FIELD_NAMES } from "./catalogue-fields.ts";
  import CatalogueField from "./CatalogueField.svelte";
  import { SavedField } from "./saved-field.svelte.ts";

  const { recording, onleave }: { recording: Recording; onleave: () => void } = $props();

  const fields = FIELD_NAMES.map((name) => new SavedField(name, () => recording));
  onDestroy(() => fields.forEach((field) => field.close()));
</script>

<!-- A page that is reloaded or closed neither leaves its field nor destroys its form. -->
<svelte:window onbeforeunload={() => fields.forEach((field) => field.save())} />

{#each fields as field (field.name)}
  <CatalogueField
    name={field.name}
    text={field.text}
    failure={field.failure}
    ontext={(text = "") => {
      field.type(text);
      if (choicesOf(field.name)) field.save();
    }}
    onsave={() => field.save()}
    onenter={onleave}
    onescape={() => {
      field.drop();
      onleave();
    }}
  />
{/each}
