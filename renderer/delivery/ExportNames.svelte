<!-- @component The files that an export would write, and what it would leave out. -->
<script lang="ts">
  import FileAudio from "@lucide/svelte/icons/file-music";
  import Folder from "@lucide/svelte/icons/folder";
  import type { ExportPreview } from "../../shared/contract/api/delivery.ts";
  import { counted, formatBytes, formatCount } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import Scroller from "./Scroller.svelte";

  const { preview, fault, isCompressed }: { preview?: ExportPreview; fault: string; isCompressed: boolean } =
    $props();

  const files = $derived(
    (preview?.names ?? []).map(({ path, approved }) => {
      const cut = path.lastIndexOf("/");
      return { folder: path.slice(0, cut), name: path.slice(cut + 1), approved };
    }),
  );
</script>

<div class="frame">
  <div class="stack">
    {#if fault}
      <Notice>{fault}</Notice>
    {:else if preview}
      <h3 aria-live="polite">
        {#if preview.files === 0}
          Nothing to export
        {:else}
          {counted(preview.files, "audio file")}, {isCompressed ? "under" : "about"}
          {formatBytes(preview.bytes)}
        {/if}
      </h3>
      {#if preview.files > 0}
        <Scroller label="Files to export">
          <ul>
            {#each files as { folder, name, approved }, i (i)}
              {#if folder !== files[i - 1]?.folder}
                <li class="muted"><Folder size={14} aria-hidden="true" />{folder}</li>
              {/if}
              <li class={["file", { unapproved: !approved }]}>
                <FileAudio size={14} aria-hidden="true" />{name}
              </li>
            {/each}
            {#if preview.files > files.length}
              <li class="muted">and {formatCount(preview.files - files.length)} more</li>
            {/if}
          </ul>
        </Scroller>
        <p class="muted small">
          Each folder also gets alarm lists, a cue sheet, PREMIS, checksums and a report.
        </p>
      {/if}
      {#if preview.leftOut > 0}
        <Notice tone="warning">
          <h3>Left out ({formatCount(preview.leftOut)})</h3>
          <Scroller label="Left out" plain height={76}>
            {#each preview.reasons as { message }, i (i)}<p>{message}</p>{/each}
          </Scroller>
        </Notice>
      {/if}
    {/if}
  </div>
</div>

<style>
  /* The form beside it sets the height, so that the dialog does not jump while a person types. */
  .frame {
    position: relative;
  }
  .stack {
    position: absolute;
    inset: 0;
    gap: 8px;
  }
  ul {
    margin: 0;
    padding: 6px 10px;
    list-style: none;
  }
  li {
    display: flex;
    gap: 6px;
    padding: 2px 0;
  }
  li :global(svg) {
    flex: none;
    margin-top: 2px;
  }
  .file {
    padding-left: 20px;
  }
  .unapproved {
    color: var(--warning);
  }
</style>
