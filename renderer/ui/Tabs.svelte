<!-- @component Fills a flex column. `children` draws the chosen tab. -->
<script lang="ts" generics="Value extends string">
  import { Tabs } from "bits-ui";
  import type { Snippet } from "svelte";

  interface Props {
    label: string;
    value: Value;
    tabs: readonly { value: Value; label: string }[];
    children: Snippet<[Value]>;
  }
  let { label, value = $bindable(), tabs, children }: Props = $props();
</script>

<Tabs.Root bind:value={() => value, (chosen) => (value = chosen as Value)} class="tabs">
  <Tabs.List aria-label={label}>
    {#each tabs as tab (tab.value)}<Tabs.Trigger value={tab.value}>{tab.label}</Tabs.Trigger>{/each}
  </Tabs.List>
  {#key value}<Tabs.Content {value}>{@render children(value)}</Tabs.Content>{/key}
</Tabs.Root>

<style>
  :global {
    .tabs,
    .tabs > [role="tabpanel"] {
      display: flex;
      flex: 1;
      flex-direction: column;
      min-height: 0;
    }
    .tabs > [role="tabpanel"] {
      overflow-y: auto;
    }
    .tabs > [role="tablist"] {
      display: flex;
      flex: none;
      padding: 0 6px;
      border-bottom: 1px solid var(--line);
    }
    .tabs [role="tab"] {
      height: 32px;
      padding: 0 8px;
      color: var(--text-muted);
      font-weight: 500;
    }
    .tabs [role="tab"]:hover {
      color: var(--text);
    }
    .tabs [role="tab"][aria-selected="true"] {
      box-shadow: inset 0 -2px var(--accent);
      color: var(--text);
    }
  }
</style>
