<!-- @component The screen of one template set. -->
<script lang="ts">
  import { workspace } from "../api/workspace.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import { messageOf } from "../../shared/errors.ts";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import Bench from "./Bench.svelte";
  import { OpenSet } from "./open-set/open-set.svelte.ts";

  const { params }: { params: RouteParams } = $props();
  const id = $derived(Number(params.id));
  const entry = $derived(workspace.templateSets.find((each) => each.id === id));
  const opening = $derived(OpenSet.open(id));

  $effect(() => {
    const opened = opening;
    return () => void opened.then((open) => open.close()).catch(() => undefined);
  });
</script>

{#await opening}
  <Toolbar title={entry?.name ?? "Template set"} detail="Opening…" />
{:then open}
  {#key open}{#if entry}<Bench {open} {entry} />{/if}{/key}
{:catch error}
  <Toolbar title="Template set" />
  <EmptyState title="This template set cannot be opened" message={messageOf(error)}>
    <Button onclick={() => navigate("templates")}>Show all template sets</Button>
  </EmptyState>
{/await}
