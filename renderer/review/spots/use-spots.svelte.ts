/** Joins a track's list, its tour and its hearing to the player and the keys. */
import { onDestroy, untrack } from "svelte";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import type { ListedSpot } from "../../../shared/contract/api/spots.ts";
import { overlaps } from "../../../shared/engine/basics/spans.ts";
import { messageOf } from "../../../shared/errors.ts";
import { Dropped } from "../../api/failures.ts";
import { toggling } from "../../editor/alarms/alarm-edits.ts";
import { playActions } from "../../editor/playback/listening-actions.ts";
import type { Session } from "../../editor/session.svelte.ts";
import { type Handler, useActions } from "../../frame/actions.svelte.ts";
import { openDialog } from "../../ui/dialogs/dialogs.svelte.ts";
import { dismiss, toast, warn } from "../../ui/toasts.svelte.ts";
import { formatPosition } from "../../waveform/axes.ts";
import { reviewActions } from "../actions.ts";
import { fullName } from "../full-name.ts";
import { Hearing } from "./hearing.svelte.ts";
import NoteDialog from "./NoteDialog.svelte";
import { SpotList } from "./spot-list.svelte.ts";
import type { Stop } from "./stops.ts";
import { Tour } from "./tour.svelte.ts";

export interface Spots {
  list: SpotList;
  tour: Tour;
  hearing: Hearing;
  isTrimmed: (stop: Stop) => boolean;
  /** Goes to a stop. Whatever was playing the last one plays this one. */
  visit: (stop: Stop) => void;
  showTrack: () => void;
}

/** A spot may outlast its repair. A key that comes again this soon did not mean a second one. */
const DOUBLE_PRESS_MS = 800;

const OTHER_WAY = {
  "take-back": "This spot is a repair. D takes it back.",
  repair: "This spot is damage that remains. X repairs it.",
  none: "Only a new transfer mends this. Accept it, or leave a note.",
};

/** Call while a component initialises, after `useListeningActions`. `kept` is what the finish keeps of the track. */
export function useSpots(session: Session, track: () => Track, kept: () => Span | undefined): Spots {
  const { player, viewport, recording } = session;
  const list = new SpotList(session, untrack(track));
  const hearing = new Hearing(session, untrack(track).id);
  const isTrimmed = ({ span }: Stop): boolean => !overlaps(span, kept() ?? span);
  const tour = new Tour(session, {
    list,
    isTrimmed,
    isPlayed: (stop) => hearing.isPlayed(stop),
    onreach: show,
  });
  let isTourAwaited = false;
  let lastMend = { key: "", at: 0 };
  /** The messages of the mends that failed, by stop. They go with the track. */
  const warnings: Record<string, number> = {};
  let marked = $state.raw<Span>();
  const isReady = $derived(session.loaded && list.answer !== undefined);
  const isAtStop = $derived(marked !== undefined && session.range === marked);
  const hasAlarm = $derived(!session.range && session.chosen.length > 0);

  function show(stop: Stop): void {
    list.choose(stop);
    session.choose([]);
    session.range = marked = { start: stop.span.start, end: stop.span.end };
    if (stop.spot) return session.closeUp(stop.spot);
    viewport.gain = 1;
    viewport.jumpTo(tour.contextOf(stop));
  }

  function visit(stop: Stop): void {
    show(stop);
    if (tour.mode) void tour.play(stop, tour.mode);
    else if (player.passage?.loop) player.play(tour.contextOf(stop), { loop: true });
    else if (!player.playing) player.seek(stop.span.start);
  }

  function showTrack(): void {
    isTourAwaited = false;
    tour.stop();
    session.choose([]);
    viewport.gain = 1;
    viewport.jumpTo(track());
  }

  function start(): void {
    if (list.current) return visit(list.current);
    showTrack();
    if (player.passage?.loop) player.pause();
    if (!player.playing) player.seek(track().start);
  }

  function play(mode: "one" | "all"): void {
    isTourAwaited = !isReady;
    if (!isReady || !list.current) return;
    show(list.current);
    void tour.play(list.current, mode);
  }

  /** Takes the spot at the press. A second press finds it busy or gone, and does nothing. */
  const atSpot = (run: (spot: ListedSpot, stop: Stop) => unknown): Handler => ({
    run: () => list.current?.spot && run(list.current.spot, list.current),
    enabled: () => Boolean(list.current?.spot && !list.current.isGone && !list.mending.has(list.current.key)),
  });

  const mend = (remedy: ListedSpot["remedy"]): Handler =>
    atSpot((spot, stop) => {
      if (spot.remedy !== remedy) return toast(OTHER_WAY[spot.remedy ?? "none"]);
      if (lastMend.key === stop.key && performance.now() - lastMend.at < DOUBLE_PRESS_MS) return;
      lastMend = { key: stop.key, at: performance.now() };
      show(stop);
      return mendAndPlay(spot, stop);
    });

  async function mendAndPlay(spot: ListedSpot, stop: Stop): Promise<void> {
    const time = formatPosition(stop.span.start, recording.sampleRate, 1);
    const place = `${fullName(track(), recording.title)}, at ${time}`;
    dismiss(warnings[stop.key]);
    try {
      await tour.playAfter(list.mend(stop.key, spot), stop);
    } catch (error) {
      if (error instanceof Dropped) throw error;
      warnings[stop.key] = warn(`${place}: ${messageOf(error).replace(`${recording.fileName}: `, "")}`);
    }
  }

  function leaveNote(): Promise<void> {
    const cursor = Math.min(Math.max(player.position, track().start), track().end - 1);
    const place = (isAtStop && list.current?.spot) || session.focus || { start: cursor, end: cursor + 1 };
    tour.stop();
    player.pause();
    return openDialog(NoteDialog, { recording, place });
  }

  const follow: typeof player.onplayed = (span, take) => {
    const stops = list.onlyChanges ? [...list.all, ...list.shown] : list.all;
    const isThere = (stop: Stop): boolean =>
      overlaps(stop.span, span) &&
      !stop.isGone &&
      !list.mending.has(stop.key) &&
      !(take === "finished" && isTrimmed(stop));
    hearing.record(span, take, track(), stops.filter(isThere));
    tour.follow(span);
  };

  $effect(() => {
    if (isReady) untrack(() => !player.playing && (isTourAwaited && list.current ? play("all") : start()));
    else untrack(() => (player.pause(), showTrack(), player.seek(track().start)));
  });
  $effect(() => void (player.onplayed = follow));
  onDestroy(() => {
    tour.stop();
    Object.values(warnings).forEach(dismiss);
    if (player.onplayed === follow) player.onplayed = undefined;
  });

  useActions(playActions, {
    play: {
      run: () => (tour.mode ? tour.stop() : play("one")),
      enabled: () => tour.mode !== undefined || (!player.playing && isAtStop),
    },
    loop: {
      run() {
        tour.stop();
        if (list.current) player.play(tour.contextOf(list.current), { loop: true });
      },
      enabled: () => isAtStop && !player.passage?.loop,
    },
  });
  useActions(reviewActions, {
    playSpots: {
      run: () => (tour.mode === "all" ? tour.stop() : play("all")),
      enabled: () => !isReady || list.current !== undefined,
    },
    nextSpot: {
      run: () => visit(list.shown[list.index + 1]),
      enabled: () => list.index + 1 < list.shown.length,
    },
    previousSpot: { run: () => visit(list.shown[list.index - 1]), enabled: () => list.index > 0 },
    accept: atSpot((spot) => list.accept(spot, true)),
    withdraw: atSpot((spot) => list.accept(spot, false)),
    takeBack: mend("take-back"),
    repair: mend("repair"),
    note: leaveNote,
    onlyChanges: {
      run() {
        list.onlyChanges = !list.onlyChanges;
        if (list.shown.length > 0) list.choose(list.shown[0]);
        start();
      },
      enabled: () => list.changes.length > 0,
    },
  });
  // An alarm that was clicked in the lanes goes before the spot.
  useActions(reviewActions, { takeBack: { run: () => session.edit(toggling), enabled: () => hasAlarm } });

  return { list, tour, hearing, isTrimmed, visit, showTrack };
}
