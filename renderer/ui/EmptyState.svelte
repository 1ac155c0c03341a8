<!-- @component Says why there is nothing here. `children` are the buttons that would change that. -->
<script lang="ts">
  import type { Snippet } from "svelte";
  import type { Icon as IconType } from "./icon.ts";
  import { asSentence } from "./messages.ts";

  const {
    icon: Icon,
    title,
    message,
    children,
  }: { icon?: IconType; title: string; message?: string; children?: Snippet } = $props();
</script>

<div class="empty">
  {#if Icon}<Icon size={30} strokeWidth={1.25} color="var(--text-muted)" aria-hidden="true" />{/if}
  <h2>{asSentence(title)}</h2>
  {#if message}<p class="muted">{asSentence(message)}</p>{/if}
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: 24px;
    text-align: center;
  }
  h2 {
    margin-top: 4px;
    font-size: 14px;
  }
  p {
    max-width: 420px;
    overflow-wrap: anywhere;
  }
  .row {
    margin-top: 10px;
  }
</style>
