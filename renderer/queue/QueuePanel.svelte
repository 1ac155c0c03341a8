<script lang="ts">
  import Pause from "@lucide/svelte/icons/pause";
  import Play from "@lucide/svelte/icons/play";
  import X from "@lucide/svelte/icons/x";
  import type { Job, JobState } from "../../shared/contract/api/queue.ts";
  import { api } from "../api/client.ts";
  import { server } from "../api/events.svelte.ts";
  import { PagedRows } from "../api/paged-rows.svelte.ts";
  import { methodTitle } from "../api/workspace.svelte.ts";
  import { viewActions } from "../frame/frame-actions.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { formatMoment, formatRoughly } from "../ui/format.ts";
  import Grid from "../ui/tables/Grid.svelte";
  import type { Tone } from "../ui/icon.ts";
  import IconButton from "../ui/IconButton.svelte";
  import { briefly } from "../ui/messages.ts";
  import Progress from "../ui/Progress.svelte";
  import { Selection } from "../ui/tables/selection.svelte.ts";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { describeQueue } from "./describe-queue.ts";
  import { queueActions, retryJobs } from "./queue-actions.ts";

  const STATES: Record<JobState, { label: string; tone: Tone }> = {
    running: { label: "Running", tone: "accent" },
    waiting: { label: "Waiting", tone: "neutral" },
    failed: { label: "Failed", tone: "danger" },
    cancelled: { label: "Cancelled", tone: "neutral" },
    done: { label: "Done", tone: "good" },
  };
  const KINDS: Record<string, string> = {
    restore: "Restore",
    verify: "Verify fixity",
    scan: "Scan for clicks",
  };
  const columns = [
    { name: "title", label: "Recording", width: 160, grow: 2 },
    { name: "work", label: "Job", width: 200, spare: 1 },
    { name: "state", label: "State", width: 104 },
    { name: "outcome", label: "Details", width: 200, grow: 4 },
    { name: "control", label: "Action", width: 76 },
  ];

  const jobs = new PagedRows(["jobs", "restorations", "tracks"], (paging) => api.listJobs(paging));
  const selection = new Selection<number>();
  const positions = $derived(Array.from({ length: jobs.total ?? 0 }, (_, index) => index));
  const paused = $derived(server.queue?.paused);
  const failed = $derived(server.queue?.counts.failed ?? 0);

  function jobAt(position: number): Job | undefined {
    const job = jobs.at(position);
    return (job?.state === "running" && server.queue?.running.find(({ id }) => id === job.id)) || job;
  }

  function showRecording(position: number) {
    const job = jobAt(position);
    if (job) navigate("recordings", { select: job.recordingId });
  }
</script>

{#snippet outcome(job: Job)}
  {#if job.state === "running"}
    <div class="meter">
      <Progress label="Progress of {job.title}" share={job.progress} tone={paused ? "warning" : "accent"} />
    </div>
    <span class="muted numeric">
      {Math.floor(100 * job.progress)}%{job.secondsLeft === null || paused
        ? ""
        : `, ${formatRoughly(job.secondsLeft)} left`}
    </span>
  {:else if job.superseded}
    <span class="muted truncate">Newer work has taken its place</span>
  {:else if job.error}
    <span class="truncate" title={job.error}>{briefly(job.error)}</span>
  {:else if job.finishedAt}
    <span class="muted numeric">{formatMoment(job.finishedAt)}</span>
  {/if}
{/snippet}

<section aria-label="Queue">
  <div class="bar row">
    <h2>Queue</h2>
    <span class="muted numeric grow">{server.queue && describeQueue(server.queue)}</span>
    <Button icon={paused ? Play : Pause} action={queueActions.pauseQueue}>
      {paused ? "Resume" : "Pause"}
    </Button>
    <Button variant="quiet" action={queueActions.retryFailed}>
      {failed > 1 ? `Retry all ${failed} failed` : "Retry failed"}
    </Button>
    <Button variant="quiet" action={queueActions.cancelAll}>Cancel all</Button>
    <Button variant="quiet" action={queueActions.clearFinished}>Clear finished</Button>
    <IconButton icon={X} action={viewActions.queue} />
  </div>
  <Grid label="Jobs" {columns} keys={positions} {selection} single onview={jobs.view} onopen={showRecording}>
    {#snippet cell(column, position)}
      {@const job = jobAt(position)}
      {#if job && column === "title"}
        <span class="truncate">{job.title}</span>
      {:else if job && column === "work"}
        <span class="muted truncate">
          {KINDS[job.kind] ?? job.kind}{job.method ? `: ${methodTitle(job.method)}` : ""}
        </span>
      {:else if job && column === "state"}
        {@const { label, tone } =
          job.state === "running" && paused
            ? { label: "Paused", tone: "warning" as const }
            : STATES[job.state]}
        <Badge {tone}>{label}</Badge>
      {:else if job && column === "outcome"}
        {@render outcome(job)}
      {:else if job && job.state !== "done" && !job.superseded}
        {@const [verb, send] =
          job.state === "failed" || job.state === "cancelled"
            ? ["Retry", retryJobs]
            : ["Cancel", api.cancelJobs]}
        <button
          class="link"
          aria-label="{verb} {job.title}"
          onclick={() => attempt(() => send({ ids: [job.id] }))}
        >
          {verb}
        </button>
      {/if}
    {/snippet}
    {#snippet empty()}<EmptyState
        title={jobs.error || "No jobs"}
        message="Restorations and fixity checks wait their turn here, and go on after a restart."
      />{/snippet}
  </Grid>
  {#if selection.cursor !== undefined && jobAt(selection.cursor)?.error}
    <p class="error">{jobAt(selection.cursor)?.error}</p>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    grid-area: queue;
    height: clamp(200px, 30vh, 320px);
    border-top: 1px solid var(--line-strong);
    background: var(--panel);
  }
  .bar {
    --control: 24px;
    flex: none;
    height: 36px;
    padding: 0 10px 0 14px;
    border-bottom: 1px solid var(--line);
  }
  .meter {
    flex: 0 1 220px;
    margin-right: 4px;
  }
  .link {
    color: var(--accent);
    font-weight: 500;
  }
  .error {
    padding: 6px 14px;
    border-top: 1px solid var(--line);
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>
