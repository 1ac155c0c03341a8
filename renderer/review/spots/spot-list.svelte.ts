/** One track's stops, which of them is at hand, and what a reviewer does to it. */
import { SvelteMap, SvelteSet } from "svelte/reactivity";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import type { ListedSpot, SpotList as Answer } from "../../../shared/contract/api/spots.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import type { Session } from "../../editor/session.svelte.ts";
import { steadied, type Stop, stopsInChanges } from "./stops.ts";

const MOST_SPOTS = 10_000;

/** Make one while a component initialises. */
export class SpotList {
  answer = $state.raw<Answer>();
  /** Where the samples differed from the last review's, when the track was opened. */
  changes = $state.raw<Span[]>([]);
  onlyChanges = $state(false);
  /** The keys of the stops that are being mended. */
  readonly mending = new SvelteSet<string>();
  /** For each stop that this reviewer has mended, its place and the repairs that were there before. */
  readonly #mended = new SvelteMap<string, { place: Span; before: string }>();
  /** The spots, also those that are gone. */
  all = $state.raw<Stop[]>([]);
  readonly shown = $derived.by(() =>
    this.onlyChanges ? stopsInChanges(this.all, this.changes, this.#session.recording.sampleRate) : this.all,
  );
  #key = $state<string>();
  readonly index = $derived(
    Math.max(
      0,
      this.shown.findIndex(({ key }) => key === this.#key),
    ),
  );
  readonly current = $derived(this.shown.at(this.index));
  readonly #session: Session;
  readonly #track: Track;
  readonly #query: Query<void>;
  #asked = 0;
  #answered = 0;

  constructor(session: Session, track: Track) {
    this.#session = session;
    this.#track = track;
    this.#query = new Query(["restorations", "spots", "tracks"], (cancel) => this.#load(cancel));
  }

  get error(): string {
    return this.#query.error;
  }

  /** As it is by now. */
  latest(stop: Stop): Stop {
    return this.all.find(({ key }) => key === stop.key) ?? stop;
  }

  /** By this reviewer, and not undone. */
  isMended(key: string): boolean {
    const mend = this.#mended.get(key);
    return mend !== undefined && mend.before !== this.#repairsIn(mend.place);
  }

  choose({ key }: Stop): void {
    this.#key = key;
  }

  async accept({ id: spotId }: ListedSpot, accepted: boolean): Promise<void> {
    await this.#session.takeStep(() => api.acceptSpot({ id: this.#track.recordingId, spotId, accepted }));
    await this.#load();
  }

  /** Resolves once the list shows the outcome. */
  async mend(key: string, { id: spotId, remedy, start, end }: ListedSpot): Promise<void> {
    const send = remedy === "repair" ? api.repairSpot : api.takeBackSpot;
    this.mending.add(key);
    try {
      await this.#session.editWith(async () => {
        const place = { start, end };
        const before = this.#repairsIn(place);
        const result = await send({ id: this.#track.recordingId, spotId });
        if (!this.isMended(key)) this.#mended.set(key, { place, before });
        return result;
      });
      await this.#load();
    } finally {
      this.mending.delete(key);
    }
  }

  #repairsIn(place: Span): string {
    const alarms = this.#session.alarms.touching(place);
    return alarms
      .map(({ channel, start, end, kind, state }) => [channel, start, end, kind, state].join())
      .sort()
      .join(" ");
  }

  async #load(cancel?: AbortSignal): Promise<void> {
    const { id, status } = this.#track;
    const turn = ++this.#asked;
    const [answer, changes] = await Promise.all([
      api.listTrackSpots({ id, limit: MOST_SPOTS }, { cancel }),
      this.#answered === 0 && status === "reopened" ? api.getTrackChanges({ id }, { cancel }) : null,
    ]);
    if (turn < this.#answered) return;
    if (changes && this.#answered === 0) {
      this.changes = changes.spans;
      this.onlyChanges = changes.spans.length > 0 && !changes.finish;
    }
    this.#answered = turn;
    this.all = steadied(this.answer && this.all, answer.items);
    this.answer = answer;
  }
}
