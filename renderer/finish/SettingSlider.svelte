<!-- @component A slider that is heard as it moves. All the values of one drag, or one run of keys, share a gesture. -->
<script lang="ts">
  import { onDestroy } from "svelte";
  import { attempt } from "../ui/toasts.svelte.ts";

  interface Props {
    label: string;
    value: number;
    max: number;
    onset: (value: number, gesture: object) => unknown;
  }
  const { label, value, max, onset }: Props = $props();
  /** Any quicker, and each value would displace the last before that was heard. */
  const PACE_MS = 250;
  let unsent = $state<number>();
  let gesture = {};
  let timer: ReturnType<typeof setTimeout> | undefined;
  const shown = $derived(unsent ?? value);

  function send() {
    clearTimeout(timer);
    timer = undefined;
    const sent = unsent;
    if (sent === undefined) return;
    void attempt(() => onset(sent, gesture));
    unsent = undefined;
    timer = setTimeout(send, PACE_MS);
  }

  function move(to: number) {
    unsent = to;
    if (timer === undefined) send();
  }

  function endGesture() {
    send();
    gesture = {};
  }

  onDestroy(() => clearTimeout(timer));
</script>

<input
  type="range"
  class="slider"
  aria-label={label}
  min={0}
  {max}
  style:--filled="{(100 * Math.min(max, shown)) / max}%"
  value={shown}
  oninput={({ currentTarget }) => move(currentTarget.valueAsNumber)}
  onpointerdown={endGesture}
  onkeydown={({ key }) => /^(Arrow|Page|Home|End)/.test(key) || endGesture()}
  onpointerup={send}
  onblur={endGesture}
/>

<style>
  input {
    flex: 1.4;
    min-width: 0;
    height: var(--control);
  }
</style>
