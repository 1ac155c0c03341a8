<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, about, children }: { title: string; about: string; children: Snippet } = $props();
</script>

<section aria-label={title}>
  <div>
    <h2>{title}</h2>
    <p class="muted small">{about}</p>
  </div>
  <div class="stack">{@render children()}</div>
</section>

<style>
  section {
    display: grid;
    grid-template-columns: 230px minmax(0, 1fr);
    gap: 36px;
    max-width: 920px;
    margin: auto;
    padding: 18px 0;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    margin-bottom: 2px;
  }
</style>
