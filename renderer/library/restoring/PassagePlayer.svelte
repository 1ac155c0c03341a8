<!-- @component Plays a passage as a treatment would restore it. Key it by the recording. -->
<script lang="ts" module>
  import { defineActions } from "../../frame/actions.svelte.ts";

  /** The first key of each works in any field of the dialog, and the second is the editor's. */
  const actions = defineActions("Restore dialog", {
    play: { label: "Play or stop the passage", keys: ["Alt+KeyP", "Space"] },
    original: { label: "Hear the original", keys: ["Alt+Digit1", "1"] },
    restored: { label: "Hear it restored", keys: ["Alt+Digit2", "2"] },
    removed: { label: "Hear what would be removed", keys: ["Alt+Digit3", "3"] },
    earlier: { label: "An earlier passage", keys: ["Alt+PageUp"] },
    later: { label: "A later passage", keys: ["Alt+PageDown"] },
  });
</script>

<script lang="ts">
  import Earlier from "@lucide/svelte/icons/chevrons-left";
  import Later from "@lucide/svelte/icons/chevrons-right";
  import Play from "@lucide/svelte/icons/play";
  import Stop from "@lucide/svelte/icons/square";
  import { untrack } from "svelte";
  import type { Span } from "../../../shared/contract/alarm.ts";
  import { takeNames } from "../../../shared/contract/api/audio.ts";
  import type { Treatment } from "../../../shared/contract/api/catalogue.ts";
  import type { Recording } from "../../../shared/contract/api/recordings.ts";
  import { runAction, useActions } from "../../frame/actions.svelte.ts";
  import { belongsToControl, matches } from "../../frame/keys.ts";
  import Button from "../../ui/Button.svelte";
  import IconButton from "../../ui/IconButton.svelte";
  import { asSentence } from "../../ui/messages.ts";
  import Notice from "../../ui/Notice.svelte";
  import SpanFields from "../../waveform/SpanFields.svelte";
  import SpanPicker from "../../waveform/SpanPicker.svelte";
  import { Preview } from "./preview.svelte.ts";

  const props: { recording: Recording; suggested: Span; treatment: Treatment } = $props();
  const { recording, suggested } = untrack(() => ({ ...props }));
  const preview = new Preview(recording, suggested, () => props.treatment);
  const { player } = preview;

  useActions(actions, {
    play: () => preview.toggle(),
    ...Object.fromEntries(takeNames.map((take) => [take, () => preview.hear(take)])),
    earlier: { run: () => preview.step(-1), enabled: () => preview.passage.start > 0 },
    later: { run: () => preview.step(1), enabled: () => preview.passage.end < recording.frames },
  });

  /** The frame runs no shortcut while a dialog is open. */
  function onkeydown(event: KeyboardEvent) {
    if (!event.altKey && belongsToControl(event)) return;
    const action = Object.values(actions).find(({ keys }) => keys.some((key) => matches(event, key)));
    if (!action) return;
    event.preventDefault();
    runAction(action);
  }
</script>

<svelte:window {onkeydown} />

<SpanPicker {recording} {player} spans={[preview.passage]} onchange={(span) => preview.moveTo(span)} />
<div class="row">
  <SpanFields
    noun="the passage"
    span={preview.passage}
    timeline={recording}
    onchange={(span) => preview.moveTo(span)}
  />
  <IconButton icon={Earlier} action={actions.earlier} />
  <IconButton icon={Later} action={actions.later} />
</div>
<div class="row">
  <Button icon={preview.isOn ? Stop : Play} action={actions.play}>{preview.isOn ? "Stop" : "Play"}</Button>
  <div class="row takes" role="group" aria-label="What to hear">
    {#each takeNames as take (take)}
      <Button variant="quiet" action={actions[take]} pressed={player.take === take}>
        {take[0].toUpperCase() + take.slice(1)}
      </Button>
    {/each}
  </div>
</div>
<p class="muted small" role="status">
  {#if preview.isWorking}Restoring the passage{player.playing ? "; you still hear the settings before" : ""}…
  {:else if preview.isOn}Playing with these settings. Change them, and it follows.
  {:else}Hear the passage with these settings first. Nothing is saved.{/if}
</p>
{#if preview.error}<Notice>{asSentence(preview.error)}</Notice>{/if}

<style>
  .takes {
    gap: 0;
    margin-left: auto;
  }
</style>
