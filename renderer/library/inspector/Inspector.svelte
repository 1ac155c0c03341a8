<script lang="ts">
  import Wave from "@lucide/svelte/icons/audio-waveform";
  import { tick } from "svelte";
  import type { LibrarySummary, RecordingDetail } from "../../../shared/contract/api/recordings.ts";
  import Button from "../../ui/Button.svelte";
  import EmptyState from "../../ui/EmptyState.svelte";
  import { counted, formatLength, formatRate } from "../../ui/format.ts";
  import { briefly } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";
  import SidePanel from "../../ui/SidePanel.svelte";
  import Tabs from "../../ui/Tabs.svelte";
  import { recordingActions as actions } from "../recording-actions.ts";
  import RecordingStatus from "../RecordingStatus.svelte";
  import { titleOf } from "../statuses.ts";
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
    onleave: () => void;
  }
  const { chosen, recording, error, summary, onleave }: Props = $props();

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
  let fields = $state<CatalogueTab>();
  let wantsFocus = $state(false);

  export async function focusFields() {
    tab = "catalogue";
    await tick();
    wantsFocus = true;
  }

  $effect(() => {
    if (!wantsFocus || !fields || (chosen.length === 1 && recording?.id !== chosen[0])) return;
    wantsFocus = false;
    fields.focus();
  });
</script>

<SidePanel label="Inspector">
  {#if chosen.length > 1}
    <div class="head stack">
      <h2>{counted(chosen.length, "recording")}</h2>
      <p class="muted">What you enter here is set on all of them.</p>
      <div class="row">
        <Button action={actions.restoreWith}>Restore with…</Button>
        <Button action={actions.verify}>Verify fixity</Button>
      </div>
    </div>
    <div class="many">
      {#key chosen}<CatalogueTab bind:this={fields} ids={chosen} {onleave} />{/key}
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
      {#if recording.master !== "present"}
        <Notice>{LOST[recording.master]}</Notice>
        <div class="row">
          <Button action={actions.relink}>Relink…</Button>
          <Button action={actions.verify}>Check again</Button>
        </div>
      {:else}
        {#if recording.error}<Notice>{briefly(recording.error)}</Notice>{/if}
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
          {#if shown === "catalogue"}<CatalogueTab
              bind:this={fields}
              ids={[recording.id]}
              {recording}
              {onleave}
            />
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
  .many {
    margin-top: 8px;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }
</style>
