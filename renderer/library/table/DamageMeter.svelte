<!-- @component How much a recording needs restoration: its mean chance of a click in a second. -->
<script lang="ts">
  const { damage }: { damage: number | null } = $props();
  const STEPS = [0.2, 0.4, 0.6, 0.8, 0.9];
  const WORN = 0.6;
</script>

{#if damage === null}
  <span class="muted">–</span>
{:else}
  <span class={["meter", { worn: damage >= WORN }]} aria-hidden="true">
    {#each STEPS as step (step)}<span class={{ lit: damage >= step }}></span>{/each}
  </span>
  <span class="muted numeric">{Math.round(100 * damage)}%</span>
{/if}

<style>
  .meter {
    display: flex;
    gap: 2px;
    margin-right: 2px;
  }
  .meter span {
    width: 7px;
    height: 8px;
    border-radius: 1px;
    background: var(--line-strong);
  }
  .meter .lit {
    background: var(--text-muted);
  }
  .worn .lit {
    background: var(--alarm-moderate);
  }
</style>
