<!-- @component Every restoration of the recording, and how each was made. -->
<script lang="ts">
  import Trash from "@lucide/svelte/icons/trash";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { methodTitle } from "../../api/workspace.svelte.ts";
  import Badge from "../../ui/Badge.svelte";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { counted, formatMoment } from "../../ui/format.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import { compareActions } from "./compare-actions.ts";
  import { describeSettingsAndSet } from "./describe-restoration.ts";
  import { deleteVersion, useVersion } from "./version-actions.ts";
  import type { Session } from "../session.svelte.ts";

  const { session }: { session: Session } = $props();
  const id = $derived(session.recording.id);
  const versions = new Query(["restorations"], () => api.listRestorations({ id }));
</script>

{#if versions.value?.length === 0}
  <EmptyState title="No versions yet" message="Each restoration of this side is kept here." />
{:else}
  <ol aria-label="Versions">
    {#each versions.value ?? [] as version (version.id)}
      <li class={{ current: version.current }}>
        <div class="heading row">
          <h2 class="grow">Version {version.version}</h2>
          {#if version.current}<Badge tone="accent">In use</Badge>
          {:else}<Button onclick={() => attempt(() => useVersion(version))}>
              Use version {version.version}
            </Button>{/if}
          {#if !version.keptBecause}<IconButton
              icon={Trash}
              label="Delete version {version.version}"
              onclick={() => attempt(() => deleteVersion(version))}
            />{/if}
        </div>
        <p>
          {version.detected ? methodTitle(version.method) : "Manual edits only"} · {counted(
            version.alarms,
            "repair",
          )}
        </p>
        {#if version.detected}<p class="muted small">{describeSettingsAndSet(version)}</p>{/if}
        <p class="muted small">
          {version.createdBy}, {formatMoment(version.createdAt)} · Runout {version.software}
        </p>
        {#if version.keptBecause && !version.current}
          <p class="muted small">It cannot be deleted, as {version.keptBecause}.</p>
        {/if}
        {#each version.warnings as warning, index (index)}<Notice tone="warning">{warning}</Notice>{/each}
      </li>
    {/each}
  </ol>
  {#if (versions.value?.length ?? 0) > 1}<div class="compare">
      <Button action={compareActions.listen}>Compare them blind</Button>
    </div>{/if}
{/if}

<style>
  ol {
    overflow-y: auto;
  }
  li {
    display: grid;
    gap: 3px;
    padding: 6px 12px 12px;
    border-bottom: 1px solid var(--line);
  }
  .compare {
    padding: 10px 12px;
  }
  .heading {
    height: var(--control);
  }
  .current {
    background: var(--selected);
  }
</style>
