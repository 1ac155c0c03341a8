<script lang="ts">
  import Library from "@lucide/svelte/icons/library-big";
  import List from "@lucide/svelte/icons/list-checks";
  import User from "@lucide/svelte/icons/user-round";
  import { server } from "../api/events.svelte.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { libraryActions, openLibrary } from "../library/actions/library-actions.ts";
  import { describeQueue } from "../queue/describe-queue.ts";
  import Badge from "../ui/Badge.svelte";
  import Button from "../ui/Button.svelte";
  import { formatCount } from "../ui/format.ts";
  import Menu from "../ui/Menu.svelte";
  import Progress from "../ui/Progress.svelte";
  import { viewActions } from "./frame-actions.ts";

  const { queueIsOpen }: { queueIsOpen: boolean } = $props();
  const library = $derived(workspace.state?.library);
  const others = $derived(
    (workspace.state?.recent ?? [])
      .filter(({ folder, exists }) => exists && folder !== library?.folder)
      .map(({ name, folder }) => ({ label: name, detail: folder, run: () => openLibrary(folder) })),
  );
  const { newLibrary, openLibrary: open, backUp, person } = libraryActions;
</script>

<footer class="row small">
  <Menu
    variant="quiet"
    icon={Library}
    title={library?.folder}
    items={[...others, ...(others.length > 0 ? [null] : []), newLibrary, open, backUp]}
  >
    <span class="name truncate">{library?.name}</span>
  </Menu>
  <Button variant="quiet" icon={User} action={person}>
    <span class="name truncate">{workspace.person}</span>
  </Button>
  <div class="activities row grow">
    {#each server.activities as { id, label, done, total } (id)}
      <span class="truncate numeric">
        {label}{total > 1 ? `: ${formatCount(Math.floor(done))} of ${formatCount(total)}` : "…"}
      </span>
      {#if total > 1}<div class="meter"><Progress {label} share={done / total} /></div>{/if}
    {/each}
  </div>
  {#if server.queue}
    {@const { progress, paused, counts } = server.queue}
    {#if progress !== null}<div class="meter">
        <Progress label="Queue" share={progress} tone={paused ? "warning" : "accent"} />
      </div>{/if}
    <Button variant="quiet" icon={List} action={viewActions.queue} aria-expanded={queueIsOpen}>
      <span class="numeric">Queue: {describeQueue(server.queue)}</span>
      {#if counts.failed > 0}<Badge tone="danger">{formatCount(counts.failed)} failed</Badge>{/if}
    </Button>
  {/if}
</footer>

<style>
  footer {
    --control: 22px;
    grid-area: status;
    gap: 2px;
    height: 27px;
    padding: 0 3px;
    border-top: 1px solid var(--line);
    background: var(--sunken);
    color: var(--text-muted);
  }
  .name {
    max-width: 220px;
  }
  .activities {
    justify-content: center;
    color: var(--text);
  }
  .meter {
    flex: none;
    width: 120px;
  }
</style>
