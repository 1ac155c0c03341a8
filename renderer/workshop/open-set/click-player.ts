/** Plays single clicks, or several in a row, and tails. */
import { type Tail, TAIL_RATE } from "../../../shared/contract/template-set.ts";
import { resample } from "../../../shared/engine/dsp/resample.ts";
import { Player } from "../../player/player.svelte.ts";
import { clipTake } from "../../player/take.ts";
import { showError } from "../../ui/toasts.svelte.ts";

/** The player fades in and out, and some outputs wake slowly, so each click has silence around it. */
const GAP_SECONDS = 0.2;
/** Most clicks are too faint to judge alone at their true level. */
const PEAK = 0.3;
const TAIL_PLAYBACK_RATE = 12_000;

export class ClickPlayer {
  #player: Player | undefined;

  play(clicks: readonly number[][], sampleRate: number): void {
    const gap = Math.round(GAP_SECONDS * sampleRate);
    const samples = new Float32Array(gap * (clicks.length + 1));
    clicks.forEach((click, index) => {
      const gain = PEAK / (Math.max(...click.map(Math.abs)) || 1);
      samples.set(
        click.slice(0, gap).map((value) => gain * value),
        gap * (index + 1) - (gap >> 1),
      );
    });
    this.#start(samples, sampleRate);
  }

  playTail(tail: Tail): void {
    const silence = new Array<number>(GAP_SECONDS * TAIL_RATE).fill(0);
    const gain = PEAK / Math.max(...tail.samples.map(Math.abs));
    const padded = [...silence, ...tail.samples.map((value) => gain * value), ...silence];
    this.#start(resample(padded, TAIL_RATE, TAIL_PLAYBACK_RATE), TAIL_PLAYBACK_RATE);
  }

  #start(samples: Float32Array | Float64Array, sampleRate: number): void {
    this.close();
    this.#player = new Player({ sampleRate, frames: samples.length }, { click: clipTake([samples]) });
    this.#player.onerror = showError;
    this.#player.play();
  }

  close(): void {
    this.#player?.close();
  }
}
