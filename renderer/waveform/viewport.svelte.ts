/** What part of a recording is shown, and how tall. The overview, the lanes and the rulers are views of this. */
import { prefersReducedMotion } from "svelte/motion";
import type { Span } from "../../shared/contract/alarm.ts";
import { shifted, spanLength } from "../../shared/engine/basics/spans.ts";
import { between, clamp, confined, middleOf, revealing, zoomed } from "./view.ts";

const GLIDE_MS = 130;
const MOST_GAIN = 4096;

export class Viewport {
  readonly frames: number;
  view: Span;
  /** Amplitude zoom: 1 shows full scale. */
  gain = $state(1);
  /** Where the view is heading. Steps add up from here, so that quick ones are not lost. */
  #target: Span;
  #animation = 0;

  constructor(frames: number, view: Span = { start: 0, end: frames }) {
    this.frames = frames;
    this.#target = confined(view, frames);
    this.view = $state.raw(this.#target);
  }

  get target(): Span {
    return this.#target;
  }

  jumpTo(view: Span): void {
    cancelAnimationFrame(this.#animation);
    this.view = this.#target = confined(view, this.frames);
  }

  glideTo(view: Span): void {
    if (prefersReducedMotion.current) return this.jumpTo(view);
    cancelAnimationFrame(this.#animation);
    const [from, to, began] = [this.view, confined(view, this.frames), performance.now()];
    const step = (): void => {
      const time = (performance.now() - began) / GLIDE_MS;
      this.view = time >= 1 ? to : between(from, to, 1 - (1 - time) ** 2);
      if (time < 1) this.#animation = requestAnimationFrame(step);
    };
    this.#target = to;
    this.#animation = requestAnimationFrame(step);
  }

  /** About `anchor` if that is in view, or else about the middle. */
  zoom(factor: number, anchor: number): void {
    const { start, end } = this.#target;
    const point = anchor >= start && anchor <= end ? anchor : middleOf(this.#target);
    this.glideTo(zoomed(this.#target, factor, point, this.frames));
  }

  pan(screens: number): void {
    this.glideTo(shifted(this.#target, screens * spanLength(this.#target)));
  }

  reveal(span: Span): void {
    const view = revealing(this.#target, span);
    if (view !== this.#target) this.jumpTo(view);
  }

  amplify(factor: number): void {
    this.gain = clamp(this.gain * factor, 0.5, MOST_GAIN);
  }
}
