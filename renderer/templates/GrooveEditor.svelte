<!-- @component One recording's silent grooves, to adjust and hear. Key it by the recording. -->
<script lang="ts">
  import Plus from "@lucide/svelte/icons/plus";
  import X from "@lucide/svelte/icons/x";
  import { onDestroy, untrack } from "svelte";
  import type { Span } from "../../shared/contract/alarm.ts";
  import type { Recording } from "../../shared/contract/api/recordings.ts";
  import { originalPlayer } from "../player/original-player.ts";
  import Button from "../ui/Button.svelte";
  import IconButton from "../ui/IconButton.svelte";
  import SpanFields from "../waveform/SpanFields.svelte";
  import SpanPicker from "../waveform/SpanPicker.svelte";

  /** `grooves` is undefined while they are searched for. */
  const props: { recording: Recording; grooves?: Span[]; onchange: (grooves: Span[]) => void } = $props();
  const recording = untrack(() => props.recording);
  const grooves = $derived(props.grooves ?? []);
  const player = originalPlayer(recording);
  onDestroy(() => player.close());

  function change(span: Span, index?: number) {
    props.onchange(index === undefined ? [...grooves, span] : grooves.with(index, span));
  }

  function add() {
    const start = Math.max(0, Math.min(player.position, recording.frames - Math.round(recording.sampleRate)));
    change({ start, end: Math.min(recording.frames, start + Math.round(recording.sampleRate)) });
  }
</script>

<SpanPicker {recording} {player} spans={grooves} onchange={change} />
<ul aria-label="Silent grooves">
  {#each grooves as span, index (index)}
    <li class="row">
      <SpanFields
        noun="groove {index + 1}"
        {span}
        timeline={recording}
        {player}
        onchange={(typed) => change(typed, index)}
      />
      <IconButton
        icon={X}
        label="Remove groove {index + 1}"
        onclick={() => props.onchange(grooves.toSpliced(index, 1))}
      />
    </li>
  {:else}
    <li class="muted">
      {props.grooves ? "No silent groove. If it has one, mark it." : "Searching for silent grooves…"}
    </li>
  {/each}
</ul>
<div class="row">
  <Button icon={Plus} onclick={add}>Add a groove</Button>
  <span class="muted small">Or drag over the waveform. Drag an edge to move it; the wheel zooms.</span>
</div>

<style>
  ul {
    display: grid;
    flex: 1;
    align-content: start;
    gap: 4px;
    min-height: 0;
    overflow-y: auto;
  }
</style>
