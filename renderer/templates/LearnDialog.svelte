<!-- @component Learns a set from the given recordings or, with none given, from those of a source. -->
<script lang="ts">
  import { api } from "../api/client.ts";
  import { optionsOf, workspace } from "../api/workspace.svelte.ts";
  import Dialog from "../ui/Dialog.svelte";
  import { openDialog } from "../ui/dialogs.svelte.ts";
  import { counted } from "../ui/format.ts";
  import ReportDialog from "../ui/ReportDialog.svelte";
  import Select from "../ui/Select.svelte";
  import TextField from "../ui/TextField.svelte";
  import { toast } from "../ui/toasts.svelte.ts";

  const { ids, onclose }: { ids?: number[]; onclose: () => void } = $props();
  let name = $state("");
  let sourceId = $state<number | null>(null);

  async function learn() {
    const chosen =
      ids ?? (await api.listRecordingIds({ sourceId: sourceId ?? undefined, master: "present" }));
    if (chosen.length === 0)
      throw new Error("There are no recordings to learn from. Add some to this source first.");
    const { versions, warnings } = await api.learnTemplateSet({
      name,
      sourceId,
      recordings: chosen.map((id) => ({ id })),
    });
    const title = `Learned ${counted(versions[0].templates, "template")} from ${counted(versions[0].clicks, "click")}`;
    if (warnings.length === 0) toast(`${title}.`);
    else
      void openDialog(ReportDialog, {
        title,
        sections: [{ heading: "Warnings", tone: "warning", lines: warnings }],
      });
  }
</script>

<Dialog title="Learn a template set" submit="Learn" canSubmit={name.trim() !== ""} onsubmit={learn} {onclose}>
  <p class="muted">
    Clicks are gathered from the silent grooves of {ids
      ? counted(ids.length, "recording")
      : "a source's recordings"}, and grouped by shape.
  </p>
  <TextField label="Name" maxlength={200} bind:value={name} />
  <Select
    label="Source"
    options={optionsOf(workspace.sources, ids ? "None" : "Any: every recording in the library")}
    bind:value={sourceId}
  />
</Dialog>
