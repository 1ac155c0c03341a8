<!-- @component Each crack as one row, which switches or chooses all its turns. -->
<script lang="ts">
  import type { StoredAlarm } from "../../../shared/contract/api/restorations.ts";
  import { type Crack, describeTurns } from "../../../shared/rendition/damage.ts";
  import { clock } from "../../../shared/words.ts";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import type { Session } from "../session.svelte.ts";
  import { toggling } from "./alarm-edits.ts";

  const { session }: { session: Session } = $props();
  const held = $derived(session.cracksHolding(session.current ? [session.current] : []));
  const timeOf = (frame: number) => clock(frame / session.recording.sampleRate, 1);

  /** The box shows what is stored, so it changes only when the edit has been made. */
  function toggle(event: Event, { alarms }: Crack<StoredAlarm>) {
    event.preventDefault();
    const turns = () => session.cracksHolding(alarms).flatMap((crack) => crack.alarms);
    void attempt(() => session.edit(() => toggling(turns())));
  }

  function choose(crack: Crack<StoredAlarm>) {
    session.choose(crack.alarms);
    session.visit(crack.alarms[0]);
  }
</script>

{#if session.cracks.length > 0}
  <ul aria-label="Cracks" class="small numeric">
    {#each session.cracks as crack, index (index)}
      {@const active = crack.alarms.filter(({ state }) => state === "active").length}
      <li class={["row", { held: held.includes(crack) }]}>
        <input
          type="checkbox"
          aria-label="Repair crack {index + 1}"
          title="Enable or disable all its turns"
          checked={active > 0}
          indeterminate={active > 0 && active < crack.alarms.length}
          onclick={(event) => toggle(event, crack)}
        />
        <button class="row grow" title="Choose all its turns" onclick={() => choose(crack)}>
          <b>Crack {index + 1}</b>
          <span class="grow truncate">{describeTurns(crack)}</span>
          <span class="muted">{timeOf(crack.start)} to {timeOf(crack.end)}</span>
        </button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 100px;
    overflow-y: auto;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  li {
    height: 28px;
    padding: 0 12px 0 8px;
    border-left: 3px solid var(--damage-crack);
  }
  .held {
    background: var(--selected);
  }
  button {
    height: 100%;
    padding: 0;
    border: none;
    background: none;
    color: inherit;
    font: inherit;
    text-align: left;
    cursor: pointer;
  }
</style>
