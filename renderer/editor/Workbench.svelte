<!-- @component The editor of one open recording. -->
<script lang="ts" module>
  import { defineActions } from "../frame/actions.svelte.ts";

  const panelActions = defineActions("Editor", {
    alarms: { label: "Show the alarm list", keys: ["4"] },
    spots: { label: "Show the spots", keys: ["Shift+s"] },
    notes: { label: "Show the notes" },
    tracks: { label: "Show the tracks", keys: ["5"] },
    versions: { label: "Show the versions", keys: ["6"] },
    finish: { label: "Show the finish", keys: ["7"] },
    review: { label: "Review this recording" },
  });
</script>

<script lang="ts">
  import Ban from "@lucide/svelte/icons/ban";
  import More from "@lucide/svelte/icons/ellipsis";
  import Link from "@lucide/svelte/icons/link";
  import Merge from "@lucide/svelte/icons/merge";
  import Plus from "@lucide/svelte/icons/plus";
  import Redo from "@lucide/svelte/icons/redo-2";
  import Rescan from "@lucide/svelte/icons/scan-search";
  import Split from "@lucide/svelte/icons/scissors";
  import Shield from "@lucide/svelte/icons/shield";
  import Tag from "@lucide/svelte/icons/tag";
  import Trash from "@lucide/svelte/icons/trash-2";
  import Undo from "@lucide/svelte/icons/undo-2";
  import { tick, untrack } from "svelte";
  import { KIND_NAMES } from "../../shared/contract/alarm.ts";
  import { server } from "../api/events.svelte.ts";
  import { useActions } from "../frame/actions.svelte.ts";
  import { navigate, type RouteParams } from "../frame/router.svelte.ts";
  import Button from "../ui/Button.svelte";
  import { formatLength, formatRate } from "../ui/format.ts";
  import IconButton from "../ui/IconButton.svelte";
  import Menu from "../ui/Menu.svelte";
  import { briefly } from "../ui/messages.ts";
  import Notice from "../ui/Notice.svelte";
  import Progress from "../ui/Progress.svelte";
  import Tabs from "../ui/Tabs.svelte";
  import Toolbar from "../ui/Toolbar.svelte";
  import {
    alarmActions as act,
    cursorActions,
    useAlarmActions,
    useCursorActions,
  } from "./alarms/alarm-actions.ts";
  import AlarmList from "./alarms/AlarmList.svelte";
  import { useFilterActions } from "./alarms/filter-actions.ts";
  import { useArrival } from "./arrival.svelte.ts";
  import NoteList from "./notes/NoteList.svelte";
  import { useNotes } from "./notes/notes.svelte.ts";
  import { OpenSpots } from "./spots/open-spots.svelte.ts";
  import { useSpotActions } from "./spots/spot-actions.ts";
  import SpotBar from "./spots/SpotBar.svelte";
  import SpotList from "./spots/SpotList.svelte";
  import { kindActions, useKindActions } from "./alarms/kind-actions.ts";
  import { compareActions, useCompareActions } from "./versions/compare-actions.ts";
  import { useFinishActions } from "./finish/finish-actions.ts";
  import FinishTab from "./finish/FinishTab.svelte";
  import { useFinishHearing } from "./finish/hear-finish.svelte.ts";
  import Lanes from "./stage/Lanes.svelte";
  import {
    historyActions,
    playActions,
    useListeningActions,
    viewActions,
  } from "./playback/listening-actions.ts";
  import Overview from "./stage/Overview.svelte";
  import type { Session } from "./session.svelte.ts";
  import Stage from "./stage/Stage.svelte";
  import TrackList from "./tracks/TrackList.svelte";
  import { trackActions, useTracks } from "./tracks/tracks.ts";
  import TrackStrip from "./tracks/TrackStrip.svelte";
  import Transport from "./playback/Transport.svelte";
  import Versions from "./versions/Versions.svelte";

  const props: { session: Session; params: RouteParams } = $props();
  const session = untrack(() => props.session);
  const { recording, restoration } = $derived(session);
  const showNotes = () => void (tab = "notes");
  const notes = useNotes(session, showNotes);
  const spots = new OpenSpots(session);
  const tabs = $derived([
    { value: "alarms", label: "Alarms" },
    { value: "spots", label: "Spots" },
    { value: "notes", label: notes.open.length > 0 ? `Notes (${notes.open.length})` : "Notes" },
    { value: "tracks", label: "Tracks" },
    { value: "versions", label: "Versions" },
    { value: "finish", label: "Finish" },
  ] as const);
  const kindItems = KIND_NAMES.map((name) => kindActions[name]);
  const menuItems = [
    ...[
      playActions.loop,
      viewActions.closeUp,
      null,
      act.add,
      act.split,
      act.merge,
      act.toggle,
      act.delete,
      null,
    ],
    ...[...kindItems, kindActions.toggleCrack, null],
    ...[act.rescan, act.protect, act.unprotect, null, trackActions.add, cursorActions.goTo],
    ...[null, compareActions.makeTemplate, compareActions.listen],
  ];
  let tab = $state<(typeof tabs)[number]["value"]>(
    untrack(() => tabs.find(({ value }) => value === props.params.tab)?.value ?? "alarms"),
  );
  let filtering = $state(false);
  let menu: Menu;

  useListeningActions(session);
  useCursorActions(session);
  useAlarmActions(session);
  useKindActions(session);
  useCompareActions(session);
  useFinishActions(session);
  const findings = useFinishHearing(session, () => tab === "finish");
  const tracks = useTracks(session);
  useSpotActions(session, spots);
  useFilterActions(session, toggleFilter);
  useArrival(session, () => props.params, { tracks, notes, spots, showNotes });
  useActions(panelActions, {
    spots: () => (tab = "spots"),
    notes: showNotes,
    alarms: () => (tab = "alarms"),
    tracks: () => (tab = "tracks"),
    versions: () => (tab = "versions"),
    finish: () => (tab = "finish"),
    review: {
      run: () => navigate("review", { recording: recording.id }),
      enabled: () => restoration !== undefined,
    },
  });

  const marks = $derived({
    spots: spots.all,
    notes: notes.all,
    spotId: spots.current?.id,
    noteId: session.place?.noteId,
    onspot: spots.visit.bind(spots),
    onnote: notes.visit,
  });
  const detail = $derived(
    [
      recording.artist,
      formatLength(recording.seconds),
      formatRate(recording.sampleRate),
      ["mono", "stereo"][recording.channels - 1] ?? `${recording.channels} channels`,
    ]
      .filter(Boolean)
      .join(" · "),
  );
  const job = $derived(
    server.queue?.running.find(({ recordingId, kind }) => recordingId === recording.id && kind === "restore"),
  );

  $effect(() => {
    if (tab === "finish") untrack(() => session.finish.isSet && (session.player.take = "finished"));
  });

  async function toggleFilter() {
    filtering = !filtering || tab !== "alarms";
    tab = "alarms";
    await tick();
    document.querySelector<HTMLElement>("[data-alarm-filter] select")?.focus();
  }
</script>

<Toolbar title={recording.title || recording.fileName} {detail}>
  <div class="tools">
    <IconButton
      icon={Undo}
      action={historyActions.undo}
      title={`Undo ${session.nextSteps.undo?.toLowerCase() ?? ""}`}
    />
    <IconButton
      icon={Redo}
      action={historyActions.redo}
      title={`Redo ${session.nextSteps.redo?.toLowerCase() ?? ""}`}
    />
  </div>
  <div class="tools">
    <IconButton icon={Plus} action={act.add} />
    <Menu variant="quiet" icon={Tag} aria-label="Mark as" title="Mark as" items={kindItems} />
    <IconButton icon={Split} action={act.split} />
    <IconButton icon={Merge} action={act.merge} />
    <IconButton icon={Ban} action={act.toggle} />
    <IconButton icon={Trash} action={act.delete} />
  </div>
  <div class="tools">
    <IconButton icon={Rescan} action={act.rescan} />
    <IconButton icon={Shield} action={act.protect} />
    {#if recording.channels > 1}<IconButton
        icon={Link}
        action={cursorActions.link}
        pressed={session.linked}
      />{/if}
    <Menu bind:this={menu} variant="quiet" icon={More} aria-label="More" items={menuItems} />
  </div>
  <Button variant={restoration?.detected ? "plain" : "primary"} action={act.restore}>
    {restoration?.detected ? "Restore again…" : "Restore…"}
  </Button>
  <Button action={panelActions.review}>Review</Button>
</Toolbar>

<Stage label="Lists" width="clamp(372px, 24vw, 470px)">
  {#if job || recording.status === "queued"}
    <div class="banner row small">
      {job ? "Restoring…" : "Waiting in the queue…"}
      <div class="grow"><Progress label="Restoring" share={job?.progress ?? 0} /></div>
    </div>
  {:else if recording.status === "failed"}
    <div class="banner"><Notice>The restoration failed. {briefly(recording.error ?? "")}</Notice></div>
  {/if}
  <Overview {session} {marks} />
  <Lanes {session} {marks} onmenu={(event) => menu.openAt(event)}><TrackStrip {session} {tracks} /></Lanes>
  <SpotBar {spots} />
  <Transport {session} />
  {#snippet panel()}
    <Tabs label="Lists" {tabs} bind:value={tab}>
      {#snippet children(shown)}
        {#if shown === "alarms"}<AlarmList {session} bind:filtering />
        {:else if shown === "spots"}<SpotList {session} {spots} />
        {:else if shown === "notes"}<NoteList {session} {notes} tracks={tracks.all} />
        {:else if shown === "tracks"}<TrackList {session} {tracks} />
        {:else if shown === "finish"}<FinishTab {session} tracks={tracks.all} {findings} />
        {:else}<Versions {session} />{/if}
      {/snippet}
    </Tabs>
  {/snippet}
</Stage>

<style>
  .tools {
    display: flex;
    padding-right: 8px;
    border-right: 1px solid var(--line);
  }
  .banner {
    padding: 6px 12px;
    border-bottom: 1px solid var(--line);
  }
</style>
