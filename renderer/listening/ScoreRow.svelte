<!-- @component One candidate: the button that plays it, and its score. -->
<script lang="ts">
  import { BEST_SCORE } from "../../shared/contract/api/listening.ts";
  import type { Action } from "../frame/actions.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { clamp } from "../waveform/view.ts";

  interface Props {
    letter: string;
    action: Action;
    heard: boolean;
    attended: boolean;
    /** Undefined until it is given, so that no score is left at a default. */
    score: number | undefined;
  }
  let { letter, action, heard, attended, score = $bindable() }: Props = $props();

  function take({ currentTarget: { valueAsNumber } }: { currentTarget: HTMLInputElement }) {
    score = Number.isFinite(valueAsNumber) ? clamp(Math.round(valueAsNumber), 0, BEST_SCORE) : undefined;
  }
</script>

<div class={{ attended }}>
  <Button {action} variant={heard ? "primary" : "plain"} aria-current={heard} aria-label="Hear {letter}">
    {letter}
  </Button>
  <input
    type="range"
    class={["slider", { unscored: score === undefined }]}
    aria-label="Score of {letter}"
    min="0"
    max={BEST_SCORE}
    value={score ?? BEST_SCORE / 2}
    style:--filled="{score ?? 0}%"
    oninput={take}
    onpointerup={(event) => {
      take(event);
      // The arrow keys go back to scoring what is heard.
      event.currentTarget.blur();
    }}
  />
  <input
    type="number"
    class="numeric"
    aria-label="Score of {letter}, exact value"
    placeholder="–"
    min="0"
    max={BEST_SCORE}
    value={score}
    oninput={take}
  />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 44px 1fr 68px;
    align-items: center;
    gap: 12px;
    padding: 8px;
    border-radius: var(--radius);
  }
  .attended {
    background: var(--selected);
  }
  .unscored {
    --accent: var(--text-muted);
  }
</style>
