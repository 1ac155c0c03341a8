/** What has really been played of a track, and whether the track is still the one that was played. */
import { onDestroy, untrack } from "svelte";
import { SvelteSet } from "svelte/reactivity";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { Track } from "../../../shared/contract/api/review.ts";
import { intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { api } from "../../api/client.ts";
import { Query } from "../../api/query.svelte.ts";
import { workspace } from "../../api/workspace.svelte.ts";
import type { HeardTake } from "../../editor/finish/open-finish.svelte.ts";
import type { Session } from "../../editor/session.svelte.ts";
import { setAside, takeUp } from "./set-aside.ts";
import { momentOf, type Stop } from "./stops.ts";

const nameOf = ({ spot, key }: Stop): string => spot?.id ?? key;

/** Make one while a component initialises. */
export class Hearing {
  /** Somebody else has changed the track since it was opened. */
  isOutdated = $state(false);
  readonly #session: Session;
  readonly #trackId: number;
  readonly #storageKey: string;
  readonly #played = new SvelteSet<string>();
  #seconds = 0;
  /** The track as the reviewer knows it, and the state of the session then. */
  #known: { fingerprint: string | null; version: string; outsideChanges: number } | undefined;

  constructor(session: Session, id: number) {
    this.#session = session;
    this.#trackId = id;
    this.#storageKey = `played ${id} ${workspace.state?.library.folder}`;
    new Query(["tracks", "restorations", "finishes"], () => untrack(() => this.check()));
    const keep = (): void => {
      if (!this.#known) return;
      const { fingerprint } = this.#known;
      setAside(this.#storageKey, { fingerprint, played: [...this.#played], seconds: this.#seconds });
    };
    addEventListener("pagehide", keep);
    onDestroy(() => {
      removeEventListener("pagehide", keep);
      keep();
    });
  }

  isPlayed(stop: Stop): boolean {
    return this.#played.has(nameOf(stop));
  }

  /** A spot counts once it has sounded as it will be delivered, in its own channel, and a change once its end has. */
  record(span: Span, take: HeardTake, track: Span, stops: Stop[]): void {
    const { player, recording } = this.#session;
    this.#seconds += Math.max(0, spanLength(intersection(span, track))) / recording.sampleRate / player.speed;
    if (take !== "restored" && take !== "finished") return;
    for (const stop of stops) {
      const isMuted = stop.spot && player.solo !== undefined && player.solo !== stop.spot.channel;
      const moment = stop.spot ? momentOf(stop) : stop.span.end - 1;
      if (!isMuted && span.start <= moment && moment < span.end) this.#played.add(nameOf(stop));
    }
  }

  /** For the verdict. */
  get heard(): { spotIds: string[]; seconds: number } {
    const spotIds = [...this.#played].filter((name) => !name.startsWith("change"));
    return { spotIds, seconds: Math.round(10 * this.#seconds) / 10 };
  }

  /** A verdict has used it. */
  forget(): void {
    this.#played.clear();
    this.#seconds = 0;
  }

  /** The track, once the edits under way are made. The reviewer knows what their own edits did, and no one else's. */
  async check(): Promise<Track | undefined> {
    const session = this.#session;
    const { track, ...state } = await session.readInTurn(async () => ({
      version: `${session.restoration?.revision} ${session.finish.stored.stamp}`,
      outsideChanges: session.outsideChanges,
      track: (await api.listTracks({ id: session.recording.id })).find(({ id }) => id === this.#trackId),
    }));
    // Whatever change that fingerprint holds, the session has counted after this.
    await session.synchronise();
    if (!track) return undefined;
    const known = this.#known;
    if (!known) this.#resume(track);
    const isOwnWork = known?.outsideChanges === session.outsideChanges && known.version !== state.version;
    this.isOutdated = known !== undefined && known.fingerprint !== track.fingerprint && !isOwnWork;
    if (!this.isOutdated) this.#known = { fingerprint: track.fingerprint, ...state };
    if (!this.isOutdated && state.outsideChanges !== session.outsideChanges) return this.check();
    return track;
  }

  #resume({ fingerprint }: Track): void {
    const earlier = takeUp(this.#storageKey, fingerprint);
    if (!earlier) return;
    this.#seconds += earlier.seconds;
    for (const name of earlier.played) this.#played.add(name);
  }
}
