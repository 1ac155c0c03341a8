<script lang="ts">
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { methodTitle } from "../../api/workspace.svelte.ts";
  import { describeSettings } from "../../catalogue/describe-settings.ts";
  import Badge from "../../ui/Badge.svelte";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import Facts from "../../ui/Facts.svelte";
  import { formatCount, formatMoment } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import { attempt } from "../../ui/toasts.svelte.ts";

  const { recording }: { recording: Recording } = $props();
  const versions = new Query(["restorations", "recordings"], () =>
    api.listRestorations({ id: recording.id }),
  );
  const shareOfSamples = (samples: number) =>
    `${Number(((100 * samples) / Math.max(1, recording.frames * recording.channels)).toPrecision(2))}% of samples`;
</script>

{#each versions.value ?? [] as version (version.id)}
  <div class="version stack">
    <div class="row">
      <h3 class="grow">Version {version.version}</h3>
      {#if version.current}
        <Badge tone="accent">Current</Badge>
      {:else}
        <Button onclick={() => attempt(() => api.makeCurrent({ id: version.id }))}>Make current</Button>
      {/if}
    </div>
    <Facts
      facts={[
        ["Method", version.detected ? methodTitle(version.method) : "A person's edits only"],
        ["Settings", describeSettings(version)],
        [
          "Template set",
          version.templateSet && `${version.templateSet.name}, version ${version.templateSet.version}`,
        ],
        ["Alarms", formatCount(version.alarms)],
        ["Repaired", shareOfSamples(version.repairedSamples)],
        ["Made", `${formatMoment(version.createdAt)} by ${version.createdBy}`],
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

<style>
  .version {
    --control: 24px;
    gap: 6px;
    padding: 10px 14px 12px;
    border-bottom: 1px solid var(--line);
  }
</style>
