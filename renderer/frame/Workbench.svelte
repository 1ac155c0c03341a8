<!-- @component What surrounds every screen: the navigation bar, the queue and the status bar. -->
<script lang="ts">
  import Alert from "@lucide/svelte/icons/triangle-alert";
  import type { Component } from "svelte";
  import { messageOf } from "../../shared/errors.ts";
  import { server } from "../api/events.svelte.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import { connectDesktop } from "../host/connect-desktop.svelte.ts";
  import DropZone from "../host/DropZone.svelte";
  import { addPaths, libraryActions, libraryHandlers } from "../library/actions/library-actions.ts";
  import { queueActions, queueHandlers } from "../queue/queue-actions.ts";
  import QueuePanel from "../queue/QueuePanel.svelte";
  import Button from "../ui/Button.svelte";
  import { openDialog } from "../ui/dialogs/dialogs.svelte.ts";
  import EmptyState from "../ui/EmptyState.svelte";
  import Notice from "../ui/Notice.svelte";
  import { useActions } from "./actions.svelte.ts";
  import CommandList from "./CommandList.svelte";
  import { helpActions, viewActions } from "./frame-actions.ts";
  import NavigationBar from "./NavigationBar.svelte";
  import { route, type RouteParams } from "./router.svelte.ts";
  import { screens } from "./screens.ts";
  import StatusBar from "./StatusBar.svelte";
  import { theme } from "./theme.svelte.ts";

  const CONNECTION_TROUBLE = {
    lost: "Runout is not answering, so nothing can be changed. All earlier work is saved. Trying again…",
    refused: "Runout was started again. Open the new address that it printed.",
  };

  let queueIsOpen = $state(false);
  const screen = $derived(screens.find(({ name }) => name === route.screen) ?? screens[0]);
  const Screen = $derived(screen.component as Component<{ params: RouteParams }>);
  const folder = $derived(workspace.state?.library.folder);

  useActions(libraryActions, libraryHandlers);
  useActions(queueActions, queueHandlers);
  useActions(helpActions, { commands: () => openDialog(CommandList, {}) });
  useActions(viewActions, {
    queue: () => (queueIsOpen = !queueIsOpen),
    theme: () => (theme.choice.value = theme.name === "dark" ? "light" : "dark"),
    back: () => history.back(),
  });
  connectDesktop(addPaths);
</script>

<svelte:head><title>{screen.title} – {workspace.state?.library.name} – Runout</title></svelte:head>

<div class="workbench">
  <NavigationBar current={screen} />
  <main>
    {#if server.connection !== "open"}
      <div class="banner"><Notice>{CONNECTION_TROUBLE[server.connection]}</Notice></div>
    {:else if workspace.state?.notice}
      <div class="banner"><Notice tone="warning">{workspace.state.notice}</Notice></div>
    {/if}
    {#key `${screen.name} ${folder}`}
      <svelte:boundary onerror={(error) => reportError(error)}>
        <Screen params={route.params} />
        {#snippet failed(error, reset)}
          <EmptyState
            icon={Alert}
            title="This screen failed, but your work is saved"
            message={messageOf(error)}
          >
            <Button onclick={reset}>Show it again</Button>
          </EmptyState>
        {/snippet}
      </svelte:boundary>
    {/key}
  </main>
  {#if queueIsOpen}<QueuePanel />{/if}
  <StatusBar {queueIsOpen} />
</div>
<DropZone ondrop={addPaths} />

<style>
  .workbench {
    display: grid;
    grid-template:
      "navigation main" minmax(0, 1fr)
      "navigation queue" auto "status status" auto / auto minmax(0, 1fr);
    height: 100%;
  }
  main {
    display: flex;
    flex-direction: column;
    grid-area: main;
    overflow: hidden;
  }
  .banner {
    padding: 6px;
    border-bottom: 1px solid var(--line);
  }
</style>
