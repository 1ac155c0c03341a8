<script lang="ts">
  import type { TemplateSetEntry } from "../../../shared/contract/api/template-sets.ts";
  import { draftOf } from "../../../shared/engine/templates/editing/draft.ts";
  import { api } from "../../api/client.ts";
  import { exportSet } from "../../templates/set-files.ts";
  import Button from "../../ui/Button.svelte";
  import Dialog from "../../ui/dialogs/Dialog.svelte";
  import { counted, formatMoment } from "../../ui/format.ts";
  import { attempt } from "../../ui/toasts.svelte.ts";
  import type { OpenSet } from "../open-set/open-set.svelte.ts";

  const { open, entry, onclose }: { open: OpenSet; entry: TemplateSetEntry; onclose: () => void } = $props();

  async function goBackTo(version: number) {
    onclose();
    const set = await api.getTemplateSet({ id: entry.id, version });
    await open.replace(`Go back to version ${version}`, draftOf(set, version));
  }
</script>

<Dialog title="Versions of “{entry.name}”" width={600} {onclose}>
  <p class="muted">A version never changes. Going back to one is an edit, which you can undo or save.</p>
  <ol>
    {#each entry.versions as { version, templates, clicks, tails, createdAt, createdBy, note }, index (version)}
      <li class="row">
        <div class="grow">
          <h3>Version {version}</h3>
          <p>{note}</p>
          <p class="muted small">
            {counted(templates, "template")} · {counted(clicks, "click")}{tails > 0
              ? ` · ${counted(tails, "tail")}`
              : ""} · {createdBy}, {formatMoment(createdAt)}
          </p>
        </div>
        {#if index > 0}<Button
            aria-label="Go back to version {version}"
            onclick={() => attempt(() => goBackTo(version))}
          >
            Go back
          </Button>{/if}
        <Button
          aria-label="Export version {version}"
          onclick={() => attempt(() => exportSet(entry, version))}
        >
          Export…
        </Button>
      </li>
    {/each}
  </ol>
</Dialog>

<style>
  li {
    padding: 8px 0;
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
