<!-- @component What came of a batch: a summary, then what needs attention under headings. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import Button from "../Button.svelte";
  import Dialog from "./Dialog.svelte";
  import { formatCount } from "../format.ts";
  import type { Tone } from "../icon.ts";
  import Notice from "../Notice.svelte";

  interface Props {
    title: string;
    sections: { heading: string; tone: Tone; lines: string[] }[];
    onclose: () => void;
    /** Shown above the sections. */
    children?: Snippet;
  }
  const { title, sections, onclose, children }: Props = $props();
  const MOST_LINES = 500;
</script>

<Dialog {title} width={680} {onclose} onsubmit={onclose}>
  {@render children?.()}
  {#each sections.filter(({ lines }) => lines.length > 0) as { heading, tone, lines } (heading)}
    <Notice {tone}>
      <h3>{heading} ({formatCount(lines.length)})</h3>
      <textarea
        readonly
        aria-label={heading}
        value={lines.slice(0, MOST_LINES).join("\n") + (lines.length > MOST_LINES ? "\n…" : "")}></textarea>
    </Notice>
  {/each}
  {#snippet footer()}<span class="grow"></span><Button type="submit" variant="primary" data-autofocus>
      Done
    </Button>{/snippet}
</Dialog>

<style>
  textarea {
    display: block;
    width: 100%;
    max-height: 180px;
    margin-top: 4px;
    padding: 0;
    border: 0;
    background: none;
    line-height: 1.6;
    field-sizing: content;
    resize: none;
  }
</style>
