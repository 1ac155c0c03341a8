/** An open recording's finish: what is stored, the changes on their way there, and its two takes. */
import { ApiError } from "../../../shared/contract/api/client.ts";
import type { TakeName } from "../../../shared/contract/api/audio.ts";
import type { FinishAdvice, FinishOutline, StoredFinish } from "../../../shared/contract/api/finish.ts";
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import type { Finish } from "../../../shared/contract/finish.ts";
import { activeFinish, checkFinishFits, hasFinish, speedOf } from "../../../shared/engine/finish/settings.ts";
import { api } from "../../api/client.ts";
import { splitChannels } from "../../player/library-takes.ts";
import type { Player } from "../../player/player.svelte.ts";
import type { Take } from "../../player/take.ts";

export const FINISH_TAKES = ["finished", "hiss"] as const;
export type FinishTake = (typeof FINISH_TAKES)[number];
export type HeardTake = TakeName | FinishTake;

export const isFinishTake = (take: HeardTake): take is FinishTake => take === "finished" || take === "hiss";

export function finishTake({ id, channels }: Recording, take: FinishTake, isFinal = false): Take {
  const level = isFinal ? "final" : "matched";
  return async (start, frames, signal) =>
    splitChannels(await api.getFinishedSamples({ id, take, level, start, frames }, { signal }), channels);
}

export type FinishEdit = (finish: Finish) => Finish;
/** Runs work after the edits that were made before it, so that undo meets them in order. */
type InTurn = (work: () => Promise<void>) => Promise<void>;

const spelling = ({ settings, bypassed, trims }: Finish): string =>
  JSON.stringify([settings, bypassed, trims]);

export class OpenFinish {
  stored: StoredFinish;
  /** It lags behind a change for as long as the steps take to learn. */
  outline = $state.raw<FinishOutline>();
  /** While the Finish tab is open, which has the lanes draw it. */
  advice = $state.raw<FinishAdvice>();
  #waiting = $state.raw<{ edit: FinishEdit }[]>([]);
  #isFinal = $state(false);
  /** With the changes that are not stored yet, so that no control springs back meanwhile. */
  readonly shown: Finish = $derived.by(() =>
    this.#waiting.reduce<Finish>((finish, { edit }) => edit(finish), this.stored),
  );
  readonly active = $derived.by(() => activeFinish(this.stored));
  readonly isActive = $derived.by(() => hasFinish(this.stored));
  /** Bypassed or not. */
  readonly isSet = $derived.by(() => Object.keys(this.stored.settings).length + this.stored.trims.length > 0);
  readonly #recording: Recording;
  readonly #player: Player<HeardTake>;
  readonly #inTurn: InTurn;
  #lastChange: { gesture: object | undefined; stamp: string } | undefined;

  constructor(recording: Recording, stored: StoredFinish, player: Player<HeardTake>, inTurn: InTurn) {
    this.stored = $state.raw(stored);
    this.#recording = recording;
    this.#player = player;
    this.#inTurn = inTurn;
    player.speed = speedOf(this.active.settings);
  }

  get isChanging(): boolean {
    return this.#waiting.length > 0;
  }

  /** Whether it is heard at the level of its export, and not at the restoration's loudness. */
  get isFinal(): boolean {
    return this.#isFinal;
  }

  set isFinal(isFinal: boolean) {
    this.#isFinal = isFinal;
    this.renewTakes();
  }

  /** Throws at once if the recording cannot take it. Changes in a row that share a `gesture` are one step to undo. */
  change(edit: FinishEdit, gesture?: object): Promise<void> {
    const changed = edit(this.shown);
    checkFinishFits(this.#recording.fileName, changed.settings, this.#recording);
    if (spelling(changed) === spelling(this.shown)) return Promise.resolve();
    const change = { edit };
    this.#waiting = [...this.#waiting, change];
    return this.#inTurn(async () => {
      try {
        const stored = await this.#store(edit, gesture).catch(async (error: unknown) => {
          if (!(error instanceof ApiError && error.kind === "conflict")) throw error;
          // Another window has changed it. This change goes on top of that one.
          await this.load();
          return this.#store(edit, gesture);
        });
        this.#lastChange = { gesture, stamp: stored.stamp };
        this.#hear(stored);
      } finally {
        this.#waiting = this.#waiting.filter((each) => each !== change);
      }
    });
  }

  /** For a change that the library works out, such as a preset's. */
  changeBy(work: (id: number) => Promise<unknown>): Promise<void> {
    return this.#inTurn(async () => {
      await work(this.#recording.id);
      this.#hear(await api.getFinish({ id: this.#recording.id }));
    });
  }

  /** Call it in turn, or an old answer could follow a new change. */
  async load(): Promise<void> {
    this.#accept(await api.getFinish({ id: this.#recording.id }));
  }

  renewTakes(): void {
    for (const take of FINISH_TAKES)
      this.#player.replace(take, finishTake(this.#recording, take, this.#isFinal));
  }

  #store(edit: FinishEdit, gesture: object | undefined): Promise<StoredFinish> {
    const { stamp } = this.stored;
    const { settings, bypassed, trims } = edit(this.stored);
    const amend =
      gesture !== undefined && this.#lastChange?.gesture === gesture && this.#lastChange.stamp === stamp;
    return api.setFinish({ id: this.#recording.id, settings, bypassed, trims, stamp, amend });
  }

  /** Whoever changes the finish wants to hear it. */
  #hear(stored: StoredFinish): void {
    this.#accept(stored);
    if (this.isSet && !isFinishTake(this.#player.take)) this.#player.take = "finished";
  }

  #accept(stored: StoredFinish): void {
    // A track that goes takes its trims with it, under the same stamp.
    if (stored.stamp === this.stored.stamp && spelling(stored) === spelling(this.stored)) return;
    const player = this.#player;
    this.stored = stored;
    player.speed = speedOf(this.active.settings);
    this.renewTakes();
    if (player.take === "hiss" && !this.active.settings.hiss) player.take = "finished";
    if (player.take === "finished" && !this.isSet) player.take = "restored";
  }
}
