<!-- @component All that is known of the chosen alarm, or else the restoration's totals. -->
<script lang="ts">
  import Down from "@lucide/svelte/icons/chevron-down";
  import { KIND_NAMES } from "../../../shared/contract/alarm.ts";
  import type { StoredAlarm } from "../../../shared/contract/api/restorations.ts";
  import { describeTurns } from "../../../shared/rendition/damage.ts";
  import { counted } from "../../ui/format.ts";
  import Menu from "../../ui/Menu.svelte";
  import { KIND_LABELS } from "../../waveform/alarm-table.ts";
  import type { Session } from "../session.svelte.ts";
  import { ORIGINS, percent } from "./alarm-words.ts";
  import { kindActions } from "./kind-actions.ts";

  /** `match` is the chosen alarm with its template's name, once that has been fetched. */
  const { session, match }: { session: Session; match?: StoredAlarm } = $props();
  const { channels, frames } = $derived(session.recording);

  function notesOn(alarm: StoredAlarm): string {
    const [crack] = session.cracksHolding([alarm]);
    const notes = [
      session.chosen.length > 1 && `${counted(session.chosen.length, "alarm")} chosen`,
      crack && (crack.turns > 1 ? `One of ${describeTurns(crack)}` : "The crack's only turn"),
      match?.template
        ? `Template ${match.template}, similarity ${match.similarity?.toFixed(2) ?? "unknown"}`
        : ORIGINS[alarm.origin],
      alarm.confidence !== undefined && `${percent(alarm.confidence)} sure`,
      session.whyUnrepaired(alarm)?.toLowerCase(),
    ];
    return notes.filter(Boolean).join(" · ");
  }
</script>

<div class="detail row small numeric">
  <div class="grow" role="status">
    {#if session.current}
      {@const { start, end } = session.current}
      {@const notes = notesOn(session.current)}
      <p>Samples {start} to {end - 1} ({end - start})</p>
      <p class="muted truncate" title={notes}>{notes}</p>
    {:else if session.restoration}
      {@const { alarms, repairedSamples } = session.restoration}
      <p>{counted(alarms, "active alarm")}</p>
      <p class="muted">
        {((100 * repairedSamples) / (frames * channels)).toFixed(2)}% of the samples lie in repairs
      </p>
    {/if}
  </div>
  {#if session.current && !session.range}
    <Menu icon={Down} title="Change its kind" items={KIND_NAMES.map((name) => kindActions[name])}>
      {KIND_LABELS[session.current.kind ?? "click"]}
    </Menu>
  {/if}
</div>

<style>
  .detail {
    flex: none;
    height: 69px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }
</style>
