<!-- @component What is doubtful about an imported list of tracks, and the way to read it in another code page. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { ImportedTracks } from "../../../shared/contract/api/review.ts";
  import { CODE_PAGES } from "../../delivery/code-pages.ts";
  import Scroller from "../../delivery/Scroller.svelte";
  import { counted } from "../../ui/format.ts";
  import ReportDialog from "../../ui/dialogs/ReportDialog.svelte";
  import Select from "../../ui/fields/Select.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";

  interface Props {
    first: ImportedTracks;
    reread: (encoding: string) => Promise<ImportedTracks>;
    onclose: () => void;
  }

  const { first, reread, onclose }: Props = $props();
  let imported = $state.raw(untrack(() => first));
</script>

<ReportDialog
  title="Imported {counted(imported.tracks.length, 'track')}"
  sections={[{ heading: "Warnings", tone: "warning", lines: imported.warnings }]}
  {onclose}
>
  {#if first.encodingGuessed}
    <Select
      label="Encoding"
      options={CODE_PAGES}
      value={CODE_PAGES[0].value}
      onchange={(encoding) => attempt(async () => (imported = await reread(encoding)))}
    />
  {/if}
  <Scroller label="Imported tracks" height={200} plain>
    {#each imported.tracks as { number, title, artist } (number)}
      <p><span class="muted numeric">{number}.</span> {title} <span class="muted">{artist}</span></p>
    {/each}
  </Scroller>
</ReportDialog>
