<!-- @component How far the whole library has come. -->
<script lang="ts">
  import type { LibrarySummary } from "../../../shared/contract/api/recordings.ts";
  import { workspace } from "../../api/workspace.svelte.ts";
  import { counted, formatCount, formatRoughly } from "../../ui/format.ts";
  import Progress from "../../ui/Progress.svelte";

  const { summary }: { summary: LibrarySummary } = $props();
  const { restored, rejected, approved } = $derived(summary.byStatus);
  const stages = $derived([
    { label: "Restored", count: restored + rejected + approved, tone: "accent" },
    { label: "Approved", count: approved, tone: "good" },
  ] as const);
</script>

<div class="overview stack">
  <div>
    <h2 class="truncate">{workspace.state?.library.name}</h2>
    <p class="muted">{counted(summary.recordings, "recording")}, {formatRoughly(summary.seconds)} of audio</p>
  </div>
  {#each stages as { label, count, tone } (label)}
    <div>
      <p class="row">
        <span class="grow">{label}</span><span class="muted numeric">
          {formatCount(count)} of {formatCount(summary.recordings)}
        </span>
      </p>
      <Progress {label} share={count / summary.recordings} {tone} />
    </div>
  {/each}
  <p class="muted small">Select a recording to see and edit its details.</p>
</div>

<style>
  .overview {
    gap: 16px;
    padding: 12px 14px;
  }
  h2 {
    font-size: var(--text-large);
  }
  .row {
    margin-bottom: 6px;
  }
</style>
