<script lang="ts">
  import Trash from "@lucide/svelte/icons/trash";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { methodTitle } from "../../api/workspace.svelte.ts";
  import { describeSettings } from "../../catalogue/describe-settings.ts";
  import { deleteVersion, rebuildRepairs, useVersion } from "../../editor/versions/version-actions.ts";
  import Badge from "../../ui/Badge.svelte";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Facts from "../../ui/tables/Facts.svelte";
  import { formatCount, formatMoment } from "../../ui/format.ts";
  import IconButton from "../../ui/IconButton.svelte";
  import Notice from "../../ui/Notice.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";

  const { recording }: { recording: Recording } = $props();
  const versions = new Query(["restorations", "recordings"], () =>
    api.listRestorations({ id: recording.id }),
  );
  const shareOfSamples = (samples: number) =>
    `${Number(((100 * samples) / Math.max(1, recording.frames * recording.channels)).toPrecision(2))}% of samples`;
  let checking = $state(false);

  async function check() {
    checking = true;
    await attempt(() => rebuildRepairs(recording.id));
    checking = false;
  }
</script>

{#each versions.value ?? [] as version (version.id)}
  <div class="version stack">
    <div class="row">
      <h3 class="grow">Version {version.version}</h3>
      {#if version.current}
        <Badge tone="accent">Current</Badge>
      {:else}
        <Button onclick={() => attempt(() => useVersion(version))}>Make current</Button>
      {/if}
      {#if !version.keptBecause}<IconButton
          icon={Trash}
          label="Delete version {version.version}"
          onclick={() => attempt(() => deleteVersion(version))}
        />{/if}
    </div>
    <Facts
      facts={[
        ["Method", version.detected ? methodTitle(version.method) : "A person's edits only"],
        ["Settings", describeSettings(version)],
        [
          "Template set",
          version.templateSet && `${version.templateSet.name}, version ${version.templateSet.version}`,
        ],
        ["Repairs", formatCount(version.alarms)],
        ["Repaired", shareOfSamples(version.repairedSamples)],
        ["Made", `${formatMoment(version.createdAt)} by ${version.createdBy}`],
        ["Kept", !version.current && version.keptBecause ? `As ${version.keptBecause}` : null],
      ]}
    />
    {#each version.warnings as warning, index (index)}<Notice tone="warning">{warning}</Notice>{/each}
  </div>
{:else}
  {#if versions.value || versions.error}<EmptyState
      title={versions.error || "Not restored yet"}
      message="Each restoration is kept here as a version."
    />{/if}
{/each}
{#if versions.value?.length}
  <div class="check">
    <Button disabled={checking} onclick={check}>
      {checking ? "Checking…" : "Check and rebuild stored repairs"}
    </Button>
  </div>
{/if}

<style>
  .check {
    padding: 10px 14px;
  }
  .version {
    --control: 24px;
    gap: 6px;
    padding: 10px 14px 12px;
    border-bottom: 1px solid var(--line);
  }
</style>
