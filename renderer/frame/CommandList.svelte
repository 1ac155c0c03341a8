<!-- @component Every action with its keys. Those that apply now can be searched for and run. -->
<script lang="ts">
  import { tick } from "svelte";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import SearchField from "../ui/fields/SearchField.svelte";
  import { type Action, declaredActions, isAvailable, runAction } from "./actions.svelte.ts";
  import { describeKeys } from "./keys.ts";

  const { onclose }: { onclose: () => void } = $props();
  let search = $state("");

  const found = $derived(
    declaredActions
      .filter(({ group, label }) => `${group} ${label}`.toLowerCase().includes(search.trim().toLowerCase()))
      .toSorted((a, b) => Number(isAvailable(b)) - Number(isAvailable(a))),
  );
  const groups = $derived([...new Set(found.map((action) => action.group))]);
  const first = $derived(search ? found.find(isAvailable) : undefined);
  const inGroup = (group: string) =>
    declaredActions.filter((each) => each.group === group && found.includes(each));

  async function run(action: Action | undefined) {
    if (!action) return;
    onclose();
    await tick();
    runAction(action);
  }
</script>

<Dialog title="Commands and shortcuts" width={980} {onclose} onsubmit={() => void run(first)}>
  <SearchField label="Type a command, then press Enter" bind:value={search} />
  <div class="groups">
    {#each groups as group (group)}
      <section>
        <h3 class="caption">{group}</h3>
        {#each inGroup(group) as action (action)}
          {@const available = isAvailable(action)}
          <button
            type="button"
            class={["row", { first: action === first, muted: !available }]}
            aria-disabled={!available}
            onclick={() => available && run(action)}
          >
            <span class="grow">{action.label}</span>
            {#each action.keys as binding (binding)}<kbd>{describeKeys(binding)}</kbd>{/each}
          </button>
        {/each}
      </section>
    {:else}
      <p class="muted">No command matches.</p>
    {/each}
  </div>
</Dialog>

<style>
  .groups {
    columns: 280px;
    gap: 20px;
    min-height: 60vh;
  }
  section {
    padding-bottom: 14px;
    break-inside: avoid;
  }
  h3 {
    padding: 4px 6px;
  }
  button {
    width: 100%;
    min-height: 25px;
    gap: 4px;
    padding: 0 6px;
    border-radius: var(--radius);
  }
  button:hover:not(.muted),
  .first {
    background: var(--selected);
  }
</style>
