<!-- @component The screen of blind listening, for one recording. -->
<script lang="ts">
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import ListeningRoom from "./ListeningRoom.svelte";

  const { params }: { params: RouteParams } = $props();
  const id = $derived(Number(params.id));
  const query = new Query(["restorations"], () =>
    Promise.all([api.getRecording({ id }), api.listRestorations({ id })]),
  );
  const [recording, restorations = []] = $derived(query.value ?? []);
</script>

<Toolbar title="Blind listening" detail={recording?.title || recording?.fileName}>
  <Button onclick={() => navigate("editor", { id })}>Open in editor</Button>
  <Button onclick={() => navigate("review", { recording: id })}>Review</Button>
</Toolbar>
{#if query.error}
  <EmptyState title="This recording cannot be opened" message={query.error} />
{:else if recording && restorations.length < 2}
  <EmptyState
    title="There is nothing to compare yet"
    message="A test needs two versions. Restore this side again, with another method, setting or template set."
  />
{:else if recording}
  {#key recording.id}
    <ListeningRoom
      {recording}
      {restorations}
      proposed={{ start: Number(params.start), end: Number(params.end) }}
    />
  {/key}
{/if}
