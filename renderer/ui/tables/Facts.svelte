<!-- @component Labels beside their values. Those with no value are left out. -->
<script lang="ts">
  const { facts }: { facts: [string, string | null | undefined][] } = $props();
</script>

<dl>
  {#each facts.filter(([, value]) => value) as [label, value], index (index)}
    <dt class="muted">{label}</dt>
    <dd>{value}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    gap: 4px 8px;
    font-size: 12px;
    overflow-wrap: anywhere;
  }
  dd {
    white-space: pre-line;
  }
</style>
