/** Where the editor opens: on the alarm, spot or track that its address names, or else on a rejection's first open note. */
import { untrack } from "svelte";
import { placeOfSpot, spotId as spotIdSchema } from "../../shared/contract/api/spots.ts";
import { overlaps } from "../../shared/engine/basics/spans.ts";
import type { RouteParams } from "../frame/router.svelte.ts";
import type { Notes } from "./notes/notes.svelte.ts";
import type { Session } from "./session.svelte.ts";
import type { OpenSpots } from "./spots/open-spots.svelte.ts";
import type { Tracks } from "./tracks/tracks.ts";

interface Lists {
  tracks: Tracks;
  notes: Notes;
  spots: OpenSpots;
  showNotes(): void;
}

/** Call while a component initialises. */
export function useArrival(session: Session, params: () => RouteParams, lists: Lists): void {
  const { tracks, notes, spots } = lists;
  const { alarm: alarmId, spot: spotId, track: trackId, tab } = $derived(params());
  const hasNotes = $derived(notes.loaded && tracks.all.length > 0);
  const hasSpots = $derived(spots.list !== undefined);

  $effect(() => {
    const alarm = session.loaded && untrack(() => session.alarms).find(Number(alarmId));
    if (!alarm) return;
    untrack(() => {
      session.choose([alarm]);
      session.visit(alarm, { closeUp: true });
    });
  });

  // Its id says where it is, so the view need not wait for the list; and it may have gone by then.
  $effect(() => {
    if (!spotIdSchema.safeParse(spotId).success || !spotId) return;
    const { frame, channel } = placeOfSpot(spotId);
    const { frames, channels } = untrack(() => session.recording);
    if (frame < frames && channel < channels)
      untrack(() => session.goTo({ start: frame, end: frame + 1, channel, spotId }));
  });

  $effect(() => {
    if (!spotId || !hasSpots) return;
    untrack(() => {
      const { current } = spots;
      if (current?.id === spotId && !session.player.playing && !session.hasChosen) spots.visit(current);
    });
  });

  function openOnNotes(id: number): void {
    const named = tracks.all.find((track) => track.id === id);
    const hasBegun = session.focus !== undefined || session.player.position > 0;
    const wanted = named ? [named] : hasBegun ? [] : tracks.all.filter(({ status }) => status === "rejected");
    const note = notes.open.find((each) => wanted.some((track) => overlaps(track, each)));
    if (note) return notes.visit(note);
    if (!named) return;
    session.player.seek(named.start);
    session.viewport.jumpTo(named);
    if (named.review?.verdict === "rejected") lists.showNotes();
  }

  $effect(() => {
    const id = Number(trackId);
    if (hasNotes && !alarmId && !spotId && (trackId || !tab)) untrack(() => openOnNotes(id));
  });
}
