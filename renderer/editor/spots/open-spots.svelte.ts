/** The open recording's spots. They are asked for in a lull, so that opening the side and editing it come first. */
import { onDestroy } from "svelte";
import { isCancellation } from "../../../shared/contract/api/client.ts";
import type { ListedSpot, SpotList } from "../../../shared/contract/api/spots.ts";
import { messageOf } from "../../../shared/errors.ts";
import { api } from "../../api/client.ts";
import { server } from "../../api/events.svelte.ts";
import type { Session } from "../session.svelte.ts";

const LULL_MS = 400;
const MOST_SPOTS = 5000;

/** Make one while a component initialises. */
export class OpenSpots {
  list = $state.raw<SpotList>();
  error = $state("");
  /** The most audible first. */
  readonly all: ListedSpot[] = $derived(this.list?.items ?? []);
  readonly inOrder: ListedSpot[] = $derived(this.all.toSorted((a, b) => a.focus.start - b.focus.start));
  readonly current: ListedSpot | undefined = $derived.by(() =>
    this.all.find(({ id }) => id === this.#session.place?.spotId),
  );
  /** They are of an earlier state, or have yet to arrive. */
  readonly isLate: boolean = $derived.by(() => {
    const { restoration } = this.#session;
    const isCurrent =
      this.list?.restorationId === restoration?.id && this.list?.revision === restoration?.revision;
    return restoration !== undefined && !isCurrent && !this.error && !this.list?.warning;
  });
  /** A remedy is being tried. */
  isMending = $state(false);
  readonly #session: Session;
  readonly #closing = new AbortController();
  #isWanted = false;
  #isLoading = false;

  constructor(session: Session) {
    this.#session = session;
    const state = $derived(
      session.restoration && `${session.restoration.id} ${session.restoration.revision}`,
    );
    $effect(() => {
      void [server.changes.spots, server.resets];
      if (state) this.reload();
      else this.list = undefined;
    });
    onDestroy(() => this.#closing.abort());
  }

  reload(): void {
    this.#isWanted = true;
    if (!this.#isLoading) void this.#load();
  }

  /** A doubtful repair is chosen too, so that the alarm keys act on it. */
  visit(spot: ListedSpot): void {
    const session = this.#session;
    const repairs = spot.kind === "repair" ? session.alarms.touching(spot.focus, spot.channel) : [];
    const { start, end, channel, id, focus } = spot;
    session.goTo({ start, end, channel, spotId: id }, focus);
    session.choose(repairs.filter(({ start, end }) => start === focus.start && end === focus.end));
  }

  async mend({ id: spotId, remedy }: ListedSpot): Promise<void> {
    const route = remedy === "take-back" ? api.takeBackSpot : api.repairSpot;
    this.isMending = true;
    try {
      await this.#session.editWith(() => route({ id: this.#session.recording.id, spotId }));
      this.#change((items) => items.filter(({ id }) => id !== spotId));
    } finally {
      this.isMending = false;
    }
  }

  async accept({ id: spotId }: ListedSpot, accepted: boolean): Promise<void> {
    const spot = await api.acceptSpot({ id: this.#session.recording.id, spotId, accepted });
    this.#change((items) => items.map((each) => (each.id === spotId ? spot : each)));
  }

  #change(changed: (items: ListedSpot[]) => ListedSpot[]): void {
    if (this.list) this.list = { ...this.list, items: changed(this.list.items) };
  }

  /** One request at a time, and none is dropped for a later one: a stream of changes cannot starve the list. */
  async #load(): Promise<void> {
    const [session, cancel] = [this.#session, this.#closing.signal];
    this.#isLoading = true;
    while (this.#isWanted) {
      await new Promise((resume) => setTimeout(resume, LULL_MS));
      if (cancel.aborted) return;
      const { busy, progress, error } = session.pictures;
      const isOpening = !this.list && !error && (busy || progress < 1) && !session.player.playing;
      if (isOpening || session.turnsWaiting > 0) continue;
      this.#isWanted = false;
      try {
        this.list = await api.listRecordingSpots({ id: session.recording.id, limit: MOST_SPOTS }, { cancel });
        this.error = "";
      } catch (failure) {
        if (!isCancellation(failure)) this.error = messageOf(failure);
      }
    }
    this.#isLoading = false;
  }
}
