<script lang="ts">
  import type { ExportReport } from "../../shared/contract/api/delivery.ts";
  import { desktop } from "../host/desktop.ts";
  import { splitPath } from "../host/paths.ts";
  import Button from "../ui/Button.svelte";
  import { counted } from "../ui/format.ts";
  import ReportDialog from "../ui/dialogs/ReportDialog.svelte";

  const { report, onclose }: { report: ExportReport; onclose: () => void } = $props();
  const { folder, exported, failed, leftOut, stopped } = $derived(report);
  const files = $derived(exported.flatMap(({ audio }) => audio));
  const unapproved = $derived(files.filter(({ approved }) => !approved).length);
  const outcome = $derived(
    exported.length > 0 ? `Exported ${counted(exported.length, "recording")}` : "Nothing was exported",
  );
</script>

<ReportDialog
  title={stopped ? `Stopped. ${outcome}` : outcome}
  sections={[
    { heading: "Could not be exported", tone: "danger", lines: failed.map(({ message }) => message) },
    { heading: "Left out", tone: "warning", lines: leftOut.map(({ message }) => message) },
    {
      heading: "Exported with a warning",
      tone: "neutral",
      lines: exported.flatMap((each) =>
        each.warnings.map((warning) => `${splitPath(each.folder).name}: ${warning}`),
      ),
    },
  ]}
  {onclose}
>
  {#if exported.length > 0}
    <p>
      {counted(files.length, "audio file")} written, read back and checked.
      {#if unapproved > 0}{unapproved === 1 ? "One is" : `${unapproved} are`} marked UNAPPROVED.{/if}
    </p>
    <div class="row">
      <span class="mono grow">{folder}</span>
      {#if desktop}<Button onclick={() => desktop?.showInFolder(folder)}>Show in its folder</Button>{/if}
    </div>
  {/if}
</ReportDialog>
