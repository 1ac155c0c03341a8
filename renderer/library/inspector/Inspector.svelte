<script lang="ts">
  import Wave from "@lucide/svelte/icons/audio-waveform";
  import { type Snippet, tick } from "svelte";
  import type { LibrarySummary, RecordingDetail } from "../../../shared/contract/api/recordings.ts";
  import { deliverHeldKeys } from "../../frame/type-ahead.ts";
  import { hrefOf } from "../../frame/router.svelte.ts";
  import RatingBadge from "../../review/RatingBadge.svelte";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { counted, formatLength, formatRate } from "../../ui/format.ts";
  import { briefly } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";
  import SidePanel from "../../ui/SidePanel.svelte";
  import Tabs from "../../ui/Tabs.svelte";
  import { recordingActions as actions } from "../actions/recording-actions.ts";
  import RecordingStatus from "../RecordingStatus.svelte";
  import { titleOf } from "../statuses.ts";
  import BulkFields from "./BulkFields.svelte";
  import CatalogueTab from "./CatalogueTab.svelte";
  import HistoryTab from "./HistoryTab.svelte";
  import MasterTab from "./MasterTab.svelte";
  import Overview from "./Overview.svelte";
  import VersionsTab from "./VersionsTab.svelte";

  interface Props {
    chosen: number[];
    /** While the chosen one loads, the one before it. */
    recording: RecordingDetail | undefined;
    error: string;
    summary: LibrarySummary | undefined;
    /** A catalogue field has taken the focus. */
    onedit: () => void;
    onleave: () => void;
    /** The changes to many recordings have been made. */
    onapplied: () => void;
  }
  const { chosen, recording, error, summary, onedit, onleave, onapplied }: Props = $props();

  const TABS = [
    { value: "catalogue", label: "Catalogue" },
    { value: "master", label: "Master" },
    { value: "versions", label: "Versions" },
    { value: "history", label: "History" },
  ] as const;
  const LOST = {
    missing: "The master is no longer where it was. Connect its disk, or show where it is now.",
    changed: "The master is not the file that was added. Relink it to an intact copy.",
  };
  let tab = $state<(typeof TABS)[number]["value"]>("catalogue");
  let form = $state<HTMLFormElement>();
  let whenSettled = $state.raw<() => void>();

  /** Gives the first field the focus, and what was typed while the chosen recording loaded. */
  export async function focusFields(): Promise<void> {
    tab = "catalogue";
    await new Promise<void>((resolve) => (whenSettled = resolve));
    await tick();
    form?.querySelector("input")?.select();
    if (form) deliverHeldKeys(form);
  }

  $effect(() => {
    const isLoading = chosen.length === 1 && recording?.id !== chosen[0] && !error;
    if (!whenSettled || isLoading) return;
    whenSettled();
    whenSettled = undefined;
  });

  function submit(event: SubmitEvent) {
    event.preventDefault();
    onleave();
  }
</script>

{#snippet fields(content: Snippet)}
  <form class="fields stack" bind:this={form} onfocusin={onedit} onsubmit={submit}>
    {@render content()}
  </form>
{/snippet}
{#snippet ofMany()}<BulkFields ids={chosen} {onleave} {onapplied} />{/snippet}
{#snippet ofOne()}{#if recording}<CatalogueTab {recording} {onleave} />{/if}{/snippet}

<SidePanel label="Inspector">
  {#if chosen.length > 1}
    <div class="head stack">
      <h2>{counted(chosen.length, "recording")}</h2>
      <p class="muted">What you enter here is set on all of them, once you confirm it.</p>
      <div class="row buttons">
        <Button action={actions.restoreWith}>Restore with…</Button>
        <Button action={actions.finish}>Finish…</Button>
        <Button action={actions.verify}>Verify fixity</Button>
      </div>
    </div>
    <div class="many">
      {#key chosen}{@render fields(ofMany)}{/key}
    </div>
  {:else if error}
    <EmptyState title="The recording could not be read" message={error} />
  {:else if chosen.length === 1 && recording}
    <div class="head stack">
      <h2 class="truncate" title={titleOf(recording)}>{titleOf(recording)}</h2>
      <div class="row">
        <RecordingStatus {recording} />
        <span class="grow"></span>
        <span class="muted small numeric">
          {formatLength(recording.seconds)} · {formatRate(recording.sampleRate)} · {recording.info
            .sampleFormat.validBits}-bit
        </span>
      </div>
      {#if recording.spots !== null}
        <p class="row muted small">
          <RatingBadge of={recording} />
          <a href={hrefOf("review", { recording: recording.id, status: "all" })}>
            {counted(recording.spots, "spot")}
          </a>
        </p>
      {/if}
      {#if recording.finish}
        <p class="finish muted small">
          <a href={hrefOf("editor", { id: recording.id, tab: "finish" })}>Finish</a>: {recording.finish}
        </p>
      {/if}
      {#if recording.master !== "present"}
        <Notice>{LOST[recording.master]}</Notice>
        <div class="row">
          <Button action={actions.relink}>Relink…</Button>
          <Button action={actions.verify}>Check again</Button>
        </div>
      {:else}
        {#if recording.error}<Notice>Its last restoration failed. {briefly(recording.error)}</Notice>{/if}
        <div class="row">
          <Button icon={Wave} action={actions.edit}>Open in editor</Button>
          {#if recording.status === "restored"}
            <Button action={actions.review}>Review</Button>
          {:else}
            <Button action={actions.restoreWith}>Restore with…</Button>
          {/if}
        </div>
      {/if}
    </div>
    <Tabs label="Details" tabs={TABS} bind:value={tab}>
      {#snippet children(shown)}
        {#key recording.id}
          {#if shown === "catalogue"}{@render fields(ofOne)}
          {:else if shown === "master"}<MasterTab {recording} />
          {:else if shown === "versions"}<VersionsTab {recording} />
          {:else}<HistoryTab recordingId={recording.id} />{/if}
        {/key}
      {/snippet}
    </Tabs>
  {:else if chosen.length === 0 && summary}
    <Overview {summary} />
  {/if}
</SidePanel>

<style>
  .head {
    gap: 8px;
    padding: 12px 14px 6px;
  }
  h2 {
    font-size: var(--text-large);
  }
  .buttons {
    flex-wrap: wrap;
  }
  .finish {
    overflow-wrap: anywhere;
  }
  .fields {
    gap: 5px;
    padding: 12px 14px;
  }
  .many {
    margin-top: 8px;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }
</style>
