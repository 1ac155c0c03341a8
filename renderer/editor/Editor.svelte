<!-- @component `#/editor?id=RECORDING`, with `&alarm=ID` or `&spot=ID` to open there, `&track=ID` on its notes, or `&tab=finish` on a tab. -->
<script lang="ts">
  import type { RouteParams } from "../frame/router.svelte.ts";
  import OpenRecording from "./OpenRecording.svelte";
  import Workbench from "./Workbench.svelte";

  const { params }: { params: RouteParams } = $props();
  const id = $derived(Number(params.id));
</script>

{#key id}
  <OpenRecording {id}>
    {#snippet children(session)}<Workbench {session} {params} />{/snippet}
  </OpenRecording>
{/key}
