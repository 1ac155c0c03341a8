<!-- @component Only a saved version can be exported, so with unsaved edits the person says which they mean. -->
<script lang="ts">
  import type { TemplateSetEntry } from "../../shared/contract/api/template-sets.ts";
  import Button from "../ui/Button.svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";

  interface Props {
    entry: TemplateSetEntry;
    onchoose: (withEdits: boolean) => void;
    onclose: () => void;
  }
  const { entry, onchoose, onclose }: Props = $props();
  const { version } = $derived(entry.versions[0]);
</script>

<Dialog
  title="Export the unsaved edits too?"
  width={500}
  submit="Save and export"
  onsubmit={() => onchoose(true)}
  {onclose}
>
  <p>
    “{entry.name}” has edits that version {version} lacks. To be exported, they are saved as a new version.
  </p>
  {#snippet footer()}
    <Button
      onclick={() => {
        onchoose(false);
        onclose();
      }}
    >
      Export without them
    </Button>
  {/snippet}
</Dialog>
