<script lang="ts">
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import { server } from "../api/events.svelte.ts";
  import Badge from "../ui/Badge.svelte";
  import Progress from "../ui/Progress.svelte";
  import { lookOf, titleOf } from "./statuses.ts";

  const { recording }: { recording: Recording } = $props();
  const { label, tone, icon } = $derived(lookOf(recording));
  const job = $derived(
    server.queue?.running.find(({ kind, recordingId }) => kind === "restore" && recordingId === recording.id),
  );
  const share = $derived(job?.progress ?? recording.progress ?? 0);
</script>

{#if recording.status === "restoring"}
  <div class="row">
    <Progress
      label="Restoring {titleOf(recording)}"
      {share}
      tone={server.queue?.paused ? "warning" : "accent"}
    />
    <span class="muted small numeric">{Math.floor(100 * share)}%</span>
  </div>
{:else}
  <Badge {tone} {icon}>{label}</Badge>
{/if}

<style>
  div {
    width: 108px;
  }
</style>
