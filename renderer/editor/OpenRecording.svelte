<!-- @component Keeps a session of a recording for as long as it is mounted. Key it by the recording's id. -->
<script lang="ts">
  import FileX from "@lucide/svelte/icons/file-x";
  import { onDestroy, type Snippet } from "svelte";
  import { api } from "../api/client.ts";
  import { Query } from "../api/query.svelte.ts";
  import { navigate } from "../frame/router.svelte.ts";
  import { choosePaths } from "../host/choose-paths.ts";
  import Button from "../ui/Button.svelte";
  import EmptyState from "../ui/EmptyState.svelte";
  import { attempt } from "../ui/toasts.svelte.ts";
  import { Session } from "./session.svelte.ts";

  const { id, children }: { id: number; children: Snippet<[Session]> } = $props();
  let session = $state.raw<Session>();
  let opening: Promise<Session> | undefined;

  const query = new Query(["recordings", "restorations", "finishes"], async () => {
    opening ??= Session.open(id);
    const opened = await opening.catch((error) => {
      opening = undefined;
      throw error;
    });
    session = opened;
    await opened.synchronise();
  });
  onDestroy(() => void opening?.then((opened) => opened.close()).catch(() => undefined));

  async function relink() {
    const paths = await choosePaths({
      kind: "folder",
      title: "Look for the master in this folder",
      submit: "Look here",
    });
    if (paths.length === 0) return;
    const { notFound } = await api.relinkMasters({ paths, ids: [id] });
    if (notFound.length > 0) throw new Error(notFound[0].message);
  }
</script>

{#if query.error && !session?.loaded}
  <h1 class="visually-hidden">Recording</h1>
  <EmptyState icon={FileX} title="This recording cannot be opened" message={query.error}>
    <Button onclick={() => navigate("recordings")}>Show all recordings</Button>
  </EmptyState>
{:else if session && session.recording.master !== "present"}
  {@const { master, path, title } = session.recording}
  <h1 class="visually-hidden">{title}</h1>
  <EmptyState
    icon={FileX}
    title={master === "missing" ? "The master is missing" : "The master has changed"}
    message="{path} is {master === 'missing'
      ? 'not there'
      : 'no longer the file that was added'}. Its alarms, edits and reviews are kept. Runout knows the master by its checksum, wherever it is now."
  >
    <Button variant="primary" onclick={() => attempt(relink)}>Find the master…</Button>
  </EmptyState>
{:else if session}
  {@render children(session)}
{/if}
