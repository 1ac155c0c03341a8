/** A passage of one recording, and what a treatment would make of it. Nothing is computed until it is played. */
import { onDestroy, untrack } from "svelte";
import type { Span } from "../../../shared/contract/alarm.ts";
import type { TakeName } from "../../../shared/contract/api/audio.ts";
import type { Treatment } from "../../../shared/contract/api/catalogue.ts";
import type { Recording } from "../../../shared/contract/api/recordings.ts";
import { intersection, spanLength } from "../../../shared/engine/basics/spans.ts";
import { messageOf } from "../../../shared/errors.ts";
import { api } from "../../api/client.ts";
import { libraryTake, splitChannels } from "../../player/library-takes.ts";
import { Player } from "../../player/player.svelte.ts";
import type { Take } from "../../player/take.ts";
import { clamp } from "../../waveform/view.ts";
import { fitPassage } from "./fit-passage.ts";

/** A slider that is being dragged asks for nothing until it rests this long. */
const REST_MS = 250;

/** Make one while a component initialises. */
export class Preview {
  readonly player: Player<TakeName>;
  passage: Span;
  error = $state("");
  /** The person has asked to hear it. */
  #isWanted = $state(false);
  #made = $state.raw<{ order: string; passage: Span; restored: Float32Array[] }>();
  readonly #recording: Recording;
  readonly #treatment: () => Treatment;

  constructor(recording: Recording, passage: Span, treatment: () => Treatment) {
    this.#recording = recording;
    this.#treatment = treatment;
    this.passage = $state.raw(passage);
    const original = libraryTake(() => ({ id: recording.id }), "original", recording.channels);
    const restored: Take = async (start, frames) => this.#patched(await original(start, frames), start);
    const removed: Take = async (start, frames) => {
      const before = await original(start, frames);
      const after = this.#patched(structuredClone(before), start);
      return before.map((samples, channel) => samples.map((sample, t) => sample - after[channel][t]));
    };
    this.player = new Player<TakeName>(recording, { original, restored, removed }, "restored");
    this.player.onerror = () => this.stop();
    $effect(() => this.#follow());
    onDestroy(() => this.player.close());
  }

  get isOn(): boolean {
    return this.#isWanted;
  }

  /** What is heard meanwhile is of the settings before. */
  get isWorking(): boolean {
    return this.#isWanted && this.#made?.order !== this.#order;
  }

  toggle(): void {
    if (this.#isWanted) return this.stop();
    this.error = "";
    this.#isWanted = true;
  }

  stop(): void {
    this.#isWanted = false;
    this.player.pause();
  }

  hear(take: TakeName): void {
    this.player.take = take;
    if (!this.#isWanted) this.toggle();
  }

  moveTo(span: Span): void {
    this.player.pause();
    this.passage = fitPassage(span, this.passage, this.#recording);
  }

  /** By this many times its length. */
  step(lengths: number): void {
    const length = spanLength(this.passage);
    const start = clamp(this.passage.start + lengths * length, 0, this.#recording.frames - length);
    this.moveTo({ start, end: start + length });
  }

  get #order(): string {
    return JSON.stringify([this.passage, this.#treatment()]);
  }

  #follow(): (() => void) | undefined {
    if (!this.#isWanted) return undefined;
    const { passage } = this;
    if (!this.isWorking) {
      untrack(() => this.player.playing || this.player.play(passage, { loop: true }));
      return undefined;
    }
    const unwanted = new AbortController();
    const timer = setTimeout(() => this.#compute(unwanted.signal), untrack(() => this.#made) ? REST_MS : 0);
    void this.#order;
    return () => {
      clearTimeout(timer);
      unwanted.abort();
    };
  }

  async #compute(cancel: AbortSignal): Promise<void> {
    const { id, channels, frames } = this.#recording;
    const [order, passage] = [this.#order, this.passage];
    try {
      const reply = await api.previewRestoration(
        { id, ...passage, treatment: this.#treatment() },
        { cancel },
      );
      if (cancel.aborted) return;
      this.#made = { order, passage, restored: splitChannels(reply, channels) };
      void this.player.refresh([{ start: 0, end: frames }], ["restored", "removed"]);
    } catch (error) {
      if (cancel.aborted) return;
      this.error = messageOf(error);
      this.stop();
    }
  }

  /** The player reads in whole chunks, which reach past the passage. There they keep the master's samples. */
  #patched(channels: Float32Array[], first: number): Float32Array[] {
    if (!this.#made) return channels;
    const { passage, restored } = this.#made;
    const { start, end } = intersection(passage, { start: first, end: first + channels[0].length });
    if (start >= end) return channels;
    channels.forEach((samples, channel) =>
      samples.set(restored[channel].subarray(start - passage.start, end - passage.start), start - first),
    );
    return channels;
  }
}
