<!-- @component Asks which of several identical files is to be each lost master. -->
<script lang="ts">
  import type { AmbiguousMaster } from "../../../shared/contract/api/recordings.ts";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted } from "../../ui/format.ts";

  interface Props {
    masters: AmbiguousMaster[];
    onchoose: (id: number, path: string) => Promise<void>;
    onclose: () => void;
  }
  const { masters, onchoose, onclose }: Props = $props();
  const MOST_SHOWN = 200;
  const group = $props.id();
  const chosen = $state<Record<number, string>>({});

  async function relink(cancel: AbortSignal) {
    for (const [id, path] of Object.entries(chosen)) {
      cancel.throwIfAborted();
      await onchoose(Number(id), path);
    }
  }
</script>

<Dialog
  title="Which copy is the master?"
  width={680}
  submit="Relink"
  canSubmit={Object.keys(chosen).length > 0}
  onsubmit={relink}
  {onclose}
>
  <p class="muted">
    Several files have the right checksum. Choose the one that will stay where it is.
    {#if masters.length > 1}To settle many at once, cancel and search only the folder that keeps the masters.{/if}
  </p>
  {#each masters.slice(0, MOST_SHOWN) as { id, formerPath, paths } (id)}
    <div class="copies stack" role="radiogroup" aria-labelledby="{group}-{id}">
      <h3 id="{group}-{id}">It was {formerPath}</h3>
      {#each paths as path (path)}
        <label class="row">
          <input type="radio" name="{group}-{id}" onchange={() => (chosen[id] = path)} />{path}
        </label>
      {/each}
    </div>
  {/each}
  {#if masters.length > MOST_SHOWN}
    <p class="muted">Search again for the {counted(masters.length - MOST_SHOWN, "other master")}.</p>
  {/if}
</Dialog>

<style>
  .copies {
    gap: 4px;
  }
</style>
