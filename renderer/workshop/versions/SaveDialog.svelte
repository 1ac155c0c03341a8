<script lang="ts">
  import { LONGEST_LINE } from "../../../shared/contract/api/fields.ts";
  import type { TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
  import { api } from "../../api/client.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import TextField from "../../ui/fields/TextField.svelte";
  import { toast } from "../../ui/toasts.svelte.ts";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";

  const { open, entry, onclose }: { open: OpenSet; entry: TemplateSetEntry; onclose: () => void } = $props();
  let note = $state("");

  async function save() {
    const { name, versions } = await open.inTurn(() => api.saveDraft({ id: open.id, note }));
    await open.synchronise();
    toast(`Saved version ${versions[0].version} of “${name}”.`);
  }
</script>

<Dialog title="Save as version {entry.versions[0].version + 1}" submit="Save" onsubmit={save} {onclose}>
  <TextField
    label="Note"
    hint="Optional. New restorations use this version; earlier ones keep theirs."
    maxlength={LONGEST_LINE}
    bind:value={note}
  />
</Dialog>
