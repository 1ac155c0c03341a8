<script lang="ts">
  import type { Component } from "svelte";
  import Confirmation from "../ui/Confirmation.svelte";
  import Toasts from "../ui/Toasts.svelte";
  import { defineActions, handleKey, useActions } from "./actions.svelte.ts";
  import CommandList from "./CommandList.svelte";
  import { route, type RouteParams } from "./router.svelte.ts";
  import { screens } from "./screens.ts";
  import { applyTheme } from "./theme.svelte.ts";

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
<main><Screen params={route.params} /></main>
{#if listing}<CommandList onclose={() => (listing = false)} />{/if}
<Confirmation />
<Toasts />

<style>
  main {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
</style>
