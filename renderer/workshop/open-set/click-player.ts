/** Plays single clicks, or several in a row. */
import { Player } from "../../player/player.svelte.ts";
import { clipTake } from "../../player/take.ts";
import { showError } from "../../ui/toasts.svelte.ts";

/** The player fades in and out, and some outputs wake slowly, so each click has silence around it. */
const GAP_SECONDS = 0.2;
/** Most clicks are too faint to judge alone at their true level. */
const PEAK = 0.3;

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
    this.close();
    this.#player = new Player({ sampleRate, frames: samples.length }, { click: clipTake([samples]) });
    this.#player.onerror = showError;
    this.#player.play();
  }

  close(): void {
    this.#player?.close();
  }
}
