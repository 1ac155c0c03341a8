<!-- @component The file itself: where it is, what it holds, and whether it is intact. -->
<script lang="ts">
  import type { RecordingDetail } from "../../../shared/contract/api/recordings.ts";
  import { api } from "../../api/client.ts";
  import { Query } from "../../api/query.svelte.ts";
  import { desktop } from "../../host/desktop.ts";
  import Badge from "../../ui/Badge.svelte";
  import Button from "../../ui/Button.svelte";
  import Facts from "../../ui/tables/Facts.svelte";
  import {
    counted,
    formatBytes,
    formatCount,
    formatLength,
    formatMoment,
    formatRate,
  } from "../../ui/format.ts";
  import Notice from "../../ui/Notice.svelte";
  import { recordingActions as actions } from "../actions/recording-actions.ts";
  import { factsOf } from "../../ui/tables/facts-of.ts";

  const { recording }: { recording: RecordingDetail } = $props();
  const OUTCOMES = {
    intact: "Intact",
    missing: "Missing",
    changed: "Changed",
    unreadable: "Unreadable",
    "md5-mismatch": "Embedded MD5 differs",
  };
  const MOST_CHECKS = 5;
  const { info } = $derived(recording);
  const checks = new Query(["recordings", "history"], () => api.listFixityChecks({ id: recording.id }));
  const latest = $derived(
    (checks.value ?? []).toSorted((a, b) => b.at.localeCompare(a.at)).slice(0, MOST_CHECKS),
  );
  const embedded = $derived(factsOf(info.metadata));
</script>

<div class="master stack">
  {#each info.warnings as warning, index (index)}<Notice tone="warning">{warning}</Notice>{/each}
  <Facts
    facts={[
      ["File", recording.path],
      [
        "Format",
        `${info.container.toUpperCase()}, ${info.sampleFormat.validBits}-bit${info.sampleFormat.kind === "float" ? " float" : ""}, ${formatRate(info.sampleRate)}`,
      ],
      ["Channels", ["Mono", "Stereo"][info.channels - 1] ?? counted(info.channels, "channel")],
      ["Length", `${formatLength(recording.seconds)} (${formatCount(info.frames)} frames)`],
      ["Size", formatBytes(recording.bytes)],
      [
        "Chance of a click",
        recording.damage === null ? "Not yet scanned" : `${Math.round(100 * recording.damage)}% in a second`,
      ],
      ["Added", formatMoment(recording.addedAt)],
    ]}
  />
  <h3 class="caption">Fixity (SHA-256)</h3>
  <p class="checksum mono">{recording.sha256}</p>
  {#each latest as { at, outcome }, index (index)}
    <p class="row">
      <Badge tone={outcome === "intact" ? "good" : "danger"}>{OUTCOMES[outcome]}</Badge><span
        class="muted small"
      >
        {formatMoment(at)}
      </span>
    </p>
  {/each}
  <div class="row">
    <Button action={actions.verify}>Verify fixity</Button>
    {#if desktop}<Button action={actions.showFile}>Show in folder</Button>{/if}
  </div>
  <h3 class="caption">Embedded metadata</h3>
  {#if embedded.length > 0}<Facts facts={embedded} />{:else}<p class="muted">The file carries none.</p>{/if}
</div>

<style>
  .master {
    gap: 8px;
    padding: 12px 14px;
  }
  h3 {
    margin-top: 10px;
  }
  .checksum {
    user-select: all;
  }
</style>
