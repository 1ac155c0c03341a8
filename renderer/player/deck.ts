/**
 * The part of the player that runs on the audio thread. It holds chunks of several takes of one recording, and
 * plays one. Every jump is a short cross-fade: a player that clicked could not be used to judge a declicker.
 */
import type { Span } from "../../shared/contract/alarm.ts";

export const CHUNK_FRAMES = 1 << 15;
const FADE_SECONDS = 0.004;
/** A take that replaces another is heard once this much of it has arrived, so that it does not run dry at once. */
const HANDOVER_SECONDS = 0.08;

export const fadeFrames = (sampleRate: number): number => Math.ceil(FADE_SECONDS * sampleRate);
export const chunkAt = (frame: number): number => Math.floor(frame / CHUNK_FRAMES);

export interface Passage extends Span {
  loop: boolean;
}

export type DeckCommand =
  | { kind: "load"; take: string; index: number; channels: Float32Array[] }
  | { kind: "unload"; take: string; index: number }
  /** It will not be selected again, and is dropped as soon as it is silent. */
  | { kind: "discard"; take: string }
  | { kind: "play"; run: number; position: number; passage: Passage }
  | { kind: "stop" }
  | { kind: "select"; take: string; solo: number | undefined };

export interface DeckReport {
  /** Which "play" command this is about. */
  run: number;
  position: number;
  /** The one that is heard, which lags behind the one that is selected. */
  take: string | undefined;
  state: "playing" | "waiting" | "stopped";
}

interface Selection {
  take: string;
  solo: number | undefined;
}

interface Voice extends Selection {
  position: number;
  /** From 0 to the fade's length. Whole steps, so that full level leaves the samples exact. */
  level: number;
}

export class Deck {
  readonly #frames: number;
  readonly #fade: number;
  readonly #handover: number;
  readonly #discarded = new Set<string>();
  readonly #takes = new Map<string, Map<number, Float32Array[]>>();
  #selected: Selection = { take: "", solo: undefined };
  #passage: Passage | undefined;
  #run = 0;
  #position = 0;
  #voice: Voice | undefined;
  #fading: Voice[] = [];

  constructor(sampleRate: number, frames: number) {
    this.#fade = fadeFrames(sampleRate);
    this.#handover = Math.ceil(HANDOVER_SECONDS * sampleRate);
    this.#frames = frames;
  }

  get report(): DeckReport {
    const state = !this.#passage ? "stopped" : this.#voice ? "playing" : "waiting";
    return { run: this.#run, position: this.#position, take: this.#voice?.take, state };
  }

  obey(command: DeckCommand): void {
    switch (command.kind) {
      case "load":
        if (!this.#takes.has(command.take)) this.#takes.set(command.take, new Map());
        this.#takes.get(command.take)?.set(command.index, command.channels);
        break;
      case "unload":
        this.#takes.get(command.take)?.delete(command.index);
        break;
      case "discard":
        this.#discarded.add(command.take);
        break;
      case "play":
        this.#retireVoice();
        this.#run = command.run;
        this.#position = command.position;
        this.#passage = command.passage;
        break;
      case "stop":
        this.#retireVoice();
        this.#passage = undefined;
        break;
      case "select":
        this.#selected = command;
    }
  }

  /** Adds the next frames to two silent arrays. */
  render(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < left.length; i++) {
      const voice = this.#chooseVoice();
      if (voice) {
        voice.level = Math.min(this.#fade, voice.level + 1);
        this.#sound(voice, left, right, i);
        this.#position = voice.position;
      }
      for (const old of this.#fading) {
        old.level = Math.max(0, old.level - 1);
        this.#sound(old, left, right, i);
      }
    }
    if (this.#fading.length > 0) this.#fading = this.#fading.filter((old) => old.level > 0);
    if (this.#discarded.size > 0) this.#dropDiscarded();
  }

  #dropDiscarded(): void {
    for (const take of this.#discarded) {
      if (this.#voice?.take === take || this.#fading.some((old) => old.take === take)) continue;
      this.#takes.delete(take);
      this.#discarded.delete(take);
    }
  }

  #chooseVoice(): Voice | undefined {
    if (!this.#passage) return undefined;
    if (this.#position >= this.#passage.end) {
      this.#retireVoice();
      if (!this.#passage.loop) return (this.#passage = undefined);
      this.#position = this.#passage.start;
    }
    const { take, solo } = this.#selected;
    if (this.#voice && !this.#isReady(this.#voice.take)) this.#retireVoice();
    // Until the chosen take has arrived, the one before it plays on.
    if (this.#voice?.take === take && this.#voice.solo === solo) return this.#voice;
    const isHandover = this.#voice !== undefined && this.#discarded.has(this.#voice.take);
    if (this.#isReady(take, isHandover ? Math.min(this.#handover, this.#passage.end - this.#position) : 0)) {
      this.#retireVoice();
      this.#voice = { take, solo, position: this.#position, level: 0 };
    }
    return this.#voice;
  }

  /** A voice may sound only while there is enough ahead of it to fade out on. */
  #isReady(take: string, margin = 0): boolean {
    const chunks = this.#takes.get(take);
    const last = Math.min(this.#frames - 1, this.#position + margin + this.#fade);
    return chunks !== undefined && chunks.has(chunkAt(this.#position)) && chunks.has(chunkAt(last));
  }

  #retireVoice(): void {
    if (this.#voice) this.#fading.push(this.#voice);
    this.#voice = undefined;
  }

  /** One channel goes to both ears. More than two fold down, odd ones to the left and even ones to the right. */
  #sound(voice: Voice, left: Float32Array, right: Float32Array, i: number): void {
    const channels = this.#takes.get(voice.take)?.get(chunkAt(voice.position));
    const offset = voice.position++ % CHUNK_FRAMES;
    if (!channels || offset >= channels[0].length) return;
    const gain = voice.level / this.#fade;
    if (voice.solo !== undefined || channels.length === 1) {
      const sample = gain * channels[voice.solo ?? 0][offset];
      left[i] += sample;
      right[i] += sample;
      return;
    }
    const share = gain / Math.ceil(channels.length / 2);
    for (let c = 0; c < channels.length; c++) (c % 2 === 0 ? left : right)[i] += share * channels[c][offset];
  }
}
