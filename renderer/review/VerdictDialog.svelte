<!-- @component Signs a verdict on the samples that the track had when this opened. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { LONGEST_NOTE } from "../../shared/contract/api/fields.ts";
  import type { Track, Verdict } from "../../shared/contract/api/review.ts";
  import { api } from "../api/client.ts";
  import { workspace } from "../api/workspace.svelte.ts";
  import Dialog from "../ui/dialogs/Dialog.svelte";
  import { counted, formatCount } from "../ui/format.ts";
  import Notice from "../ui/Notice.svelte";
  import TextField from "../ui/fields/TextField.svelte";
  import { toast } from "../ui/toasts.svelte.ts";
  import type { Hearing } from "./spots/hearing.svelte.ts";
  import type { SpotList } from "./spots/spot-list.svelte.ts";

  interface Props {
    track: Track;
    name: string;
    verdict: Verdict;
    /** It was asked for ahead of an edit that failed. */
    isDropped: boolean;
    hearing: Hearing;
    list: SpotList;
    openNotes: number;
    isFinished: boolean;
    onjudged: () => void;
    onclose: () => void;
  }
  const { track, name, verdict, isDropped, hearing, list, openNotes, isFinished, onjudged, onclose }: Props =
    $props();
  const verb = $derived(verdict === "approved" ? "Approve" : "Reject");
  let reviewer = $state(untrack(() => workspace.person));
  let note = $state("");
  const standing = $derived(list.all.filter(({ isGone }) => !isGone));
  const played = $derived(standing.filter((stop) => hearing.isPlayed(stop)).length);

  const account = $derived.by(() => {
    if (hearing.heard.seconds === 0) return "You have played nothing, so it is recorded as unheard.";
    if (!list.answer) return "Its spots are not known yet.";
    if (standing.length === 0) return "It has no spots.";
    return `You have played ${formatCount(played)} of its ${counted(standing.length, "spot")}. That is recorded.`;
  });
  const hint = $derived.by(() => {
    if (verdict === "approved")
      return `Optional. A later edit to this track${isFinished ? " or its finish" : ""} reopens it.`;
    return openNotes > 0
      ? `Optional. The rejection rests on the track's ${counted(openNotes, "open note")}.`
      : "Say what is wrong, and where.";
  });

  async function sign() {
    if (reviewer.trim() !== workspace.person) workspace.state = await api.setPerson({ name: reviewer });
    await api.reviewTrack({
      id: track.id,
      verdict,
      reviewer,
      note,
      fingerprint: track.fingerprint ?? undefined,
      heard: hearing.heard,
    });
    hearing.forget();
    onjudged();
    toast(`${name} is ${verdict}.`);
  }
</script>

<Dialog
  title="{verb} {name}"
  submit={verb}
  danger={verdict === "rejected"}
  canSubmit={!hearing.isOutdated && !isDropped}
  onsubmit={sign}
  {onclose}
>
  {#if hearing.isOutdated}
    <Notice>It has been changed from elsewhere since you opened it. Close this, and start again.</Notice>
  {:else if isDropped}
    <Notice>
      This verdict was dropped, because the edit before it failed. Close this, and look at the track again.
    </Notice>
  {:else}
    <p class="muted">
      {account}
      {#if verdict === "approved" && openNotes > 0}It still has {counted(openNotes, "open note")}.{/if}
    </p>
  {/if}
  <TextField
    label="Note"
    {hint}
    required={verdict === "rejected" && openNotes === 0}
    maxlength={LONGEST_NOTE}
    bind:value={note}
  />
  <TextField label="Reviewer" required maxlength={200} bind:value={reviewer} />
</Dialog>
