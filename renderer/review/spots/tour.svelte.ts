/** Plays stops, each in a second of context, before and after. */
import type { Span } from "../../../shared/contract/alarm.ts";
import { intersection, spanLength, widened } from "../../../shared/engine/basics/spans.ts";
import type { HeardTake } from "../../editor/finish/open-finish.svelte.ts";
import type { Session } from "../../editor/session.svelte.ts";
import type { Passage } from "../../player/deck.ts";
import type { SpotList } from "./spot-list.svelte.ts";
import { momentOf, type Stop } from "./stops.ts";

/** A worn side has hundreds, and the worst come first. */
export const SPOTS_A_TOUR = 20;
const CONTEXT_SECONDS = 1;
const LEAST_MARGIN_SECONDS = 0.25;
/** A changed stretch that is longer is played once. */
const LONGEST_COMPARED_SECONDS = 3;
const BETWEEN_TAKES_MS = 200;
const BETWEEN_STOPS_MS = 600;

interface Guide {
  list: SpotList;
  isPlayed: (stop: Stop) => boolean;
  isTrimmed: (stop: Stop) => boolean;
  /** The next stop has begun to sound. Until then, keys belong to the one before. */
  onreach: (stop: Stop) => void;
}

const wait = (ms: number): Promise<void> => new Promise((resume) => setTimeout(resume, ms));

/** Make one while a component initialises. */
export class Tour {
  /** Also in the pauses between takes, and while it waits for an edit. */
  mode = $state<"one" | "all">();
  /** It stopped after its share of the list, or at the list's end. */
  hasEnded = $state(false);
  readonly #session: Session;
  readonly #guide: Guide;
  #run = 0;
  #sounding = $state.raw<{ passage: Passage; end: (isWhole: boolean) => void }>();
  #approaching: Stop | undefined;

  constructor(session: Session, guide: Guide) {
    this.#session = session;
    this.#guide = guide;
    const { player } = session;
    $effect(() => {
      const { passage, end } = this.#sounding ?? {};
      if (passage && passage !== player.passage) end?.(!player.playing && !player.error);
    });
  }

  contextOf({ span }: Stop): Span {
    const { sampleRate, frames } = this.#session.recording;
    const margin = Math.max(
      LEAST_MARGIN_SECONDS * sampleRate,
      (CONTEXT_SECONDS * sampleRate - spanLength(span)) / 2,
    );
    return intersection(widened(span, Math.round(margin)), { start: 0, end: frames });
  }

  /** With "all", it goes on to those that still want hearing. */
  async play(first: Stop, mode: "one" | "all"): Promise<void> {
    const run = this.#interrupt();
    [this.mode, this.hasEnded] = [mode, false];
    const plan = mode === "all" ? this.#planFrom(first) : [];
    const visited = [first.key];
    let isWhole = await this.#compare(first, run);
    while (isWhole && mode === "all" && visited.length < SPOTS_A_TOUR) {
      const next = this.#nextOf(plan, visited);
      if (!next) break;
      await wait(BETWEEN_STOPS_MS);
      if (run !== this.#run) return;
      visited.push(next.key);
      this.#approaching = next;
      isWhole = await this.#compare(next, run);
    }
    if (run !== this.#run) return;
    this.#interrupt();
    [this.mode, this.hasEnded] = [undefined, isWhole && mode === "all"];
  }

  /** Silent until `work` is done, and then plays its result, unless the reviewer has turned to something else. */
  async playAfter(work: Promise<void>, stop: Stop): Promise<void> {
    const mode = this.mode ?? "one";
    const run = this.#interrupt();
    this.#session.player.pause();
    this.mode = mode;
    await work.catch((error: unknown) => {
      if (run === this.#run) this.stop();
      throw error;
    });
    if (run === this.#run) void this.play(this.#guide.list.latest(stop), mode);
  }

  stop(): void {
    if (!this.mode) return;
    this.#interrupt();
    this.mode = undefined;
    this.#session.player.pause();
  }

  /** Call with each stretch that has sounded. */
  follow({ end }: Span): void {
    const stop = this.#approaching;
    if (!stop || end <= momentOf(stop)) return;
    this.#approaching = undefined;
    this.#guide.onreach(stop);
  }

  get #after(): HeardTake {
    return this.#session.finish.isActive ? "finished" : "restored";
  }

  #interrupt(): number {
    if (this.mode) this.#session.player.take = this.#after;
    this.#sounding?.end(false);
    this.#approaching = undefined;
    return ++this.#run;
  }

  #isOpen(stop: Stop): boolean {
    return !stop.isGone && !stop.spot?.accepted && !this.#guide.isTrimmed(stop);
  }

  /** Those not yet played, from here round; or if there are none, those that follow. */
  #planFrom(first: Stop): Stop[] {
    const { shown } = this.#guide.list;
    const index = shown.findIndex(({ key }) => key === first.key);
    const following = shown.slice(index + 1);
    const unplayed = [...following, ...shown.slice(0, index)].filter((stop) => !this.#guide.isPlayed(stop));
    const isReplay = this.#guide.isPlayed(first) && !this.#guide.list.isMended(first.key);
    return isReplay && !unplayed.some((stop) => this.#isOpen(stop)) ? following : unplayed;
  }

  /** A spot that an edit has brought about is last in the list, but must not wait behind hundreds. */
  #nextOf(plan: Stop[], visited: string[]): Stop | undefined {
    const { list, isPlayed } = this.#guide;
    const isWanted = (stop: Stop): boolean => !visited.includes(stop.key) && this.#isOpen(list.latest(stop));
    const next = [...list.shown.filter((stop) => stop.isNew && !isPlayed(stop)), ...plan].find(isWanted);
    return next && list.latest(next);
  }

  /** Whether it was played to the end. */
  async #compare(stop: Stop, run: number): Promise<boolean> {
    const { alarms, finish, recording } = this.#session;
    const context = this.contextOf(stop);
    // With no repair and no finish, before and after are the same samples.
    const differs = finish.isActive || alarms.touching(context).some(({ state }) => state === "active");
    if (differs && spanLength(context) <= LONGEST_COMPARED_SECONDS * recording.sampleRate) {
      if (!(await this.#sound(context, "original"))) return false;
      await wait(BETWEEN_TAKES_MS);
    }
    return run === this.#run && this.#sound(context, this.#guide.isTrimmed(stop) ? "restored" : this.#after);
  }

  #sound(context: Span, take: HeardTake): Promise<boolean> {
    const { player } = this.#session;
    player.take = take;
    player.play(context);
    const { passage } = player;
    return new Promise((end) => (passage ? (this.#sounding = { passage, end }) : end(false)));
  }
}
