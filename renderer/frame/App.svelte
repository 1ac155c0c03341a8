<script lang="ts">
  import type { Component } from "svelte";
  import { followServer } from "../api/events.svelte.ts";
  import { loadWorkspace } from "../api/workspace.svelte.ts";
  import { dialogs } from "../ui/dialogs.svelte.ts";
  import Toasts from "../ui/Toasts.svelte";
  import { defineActions, handleKey, useActions } from "./actions.svelte.ts";
  import CommandList from "./CommandList.svelte";
  import { route, type RouteParams } from "./router.svelte.ts";
  import { screens } from "./screens.ts";
  import { applyTheme } from "./theme.svelte.ts";

  const loading = loadWorkspace();
  void followServer();
  let listing = $state(false);
  useActions(
    defineActions("General", { commands: { label: "Commands and shortcuts", keys: ["?", "$mod+k"] } }),
    { commands: () => (listing = true) },
  );
  const screen = $derived(screens.find(({ name }) => name === route.screen) ?? screens[0]);
  const Screen = $derived(screen.component as Component<{ params: RouteParams }>);
  $effect.pre(applyTheme);
</script>

<svelte:window onkeydown={handleKey} />
<main>
  {#if loading.ready}<Screen params={route.params} />{/if}
</main>
{#if listing}<CommandList onclose={() => (listing = false)} />{/if}
{#each dialogs.open as dialog (dialog)}<dialog.component {...dialog.props} />{/each}
<Toasts />

<style>
  main {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
</style>
