/** Zooming and scrolling by wheel, trackpad and two fingers. */
import type { Attachment } from "svelte/attachments";
import { shifted, spanLength } from "../../shared/engine/basics/spans.ts";
import { frameAt, zoomed } from "./view.ts";
import type { Viewport } from "./viewport.svelte.ts";

const PIXELS_PER_LINE = 33;
/** A wheel's notch is at least this; a trackpad sends many smaller steps, which need no smoothing. */
const NOTCH = 50;

export function zoomsAndScrolls(viewport: Viewport): Attachment<HTMLElement> {
  return (element) => {
    const frameUnder = (clientX: number): number => {
      const { left, width } = element.getBoundingClientRect();
      return frameAt(clientX - left, viewport.view, width);
    };
    const scroll = (pixels: number): void =>
      viewport.jumpTo(shifted(viewport.view, (pixels / element.clientWidth) * spanLength(viewport.view)));
    const zoom = (factor: number, clientX: number): void =>
      viewport.jumpTo(zoomed(viewport.view, factor, frameUnder(clientX), viewport.frames));

    function wheel(event: WheelEvent): void {
      event.preventDefault();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE;
      const [x, y] = [event.deltaX * unit, event.deltaY * unit];
      if (event.altKey) viewport.amplify(2 ** (-y / 300));
      else if (event.shiftKey || Math.abs(x) > Math.abs(y)) scroll(x || y);
      else if (Math.abs(y) >= NOTCH) viewport.zoom(2 ** (-y / 150), frameUnder(event.clientX));
      // Browsers report a trackpad's pinch as a wheel with Control held.
      else zoom(2 ** (-y / (event.ctrlKey ? 50 : 150)), event.clientX);
    }

    let grip: { middle: number; spread: number } | undefined;
    function pinch({ touches: [a, b] }: TouchEvent): void {
      const next = b && {
        middle: (a.clientX + b.clientX) / 2,
        spread: Math.max(20, Math.abs(a.clientX - b.clientX)),
      };
      if (grip && next) {
        zoom(next.spread / grip.spread, grip.middle);
        scroll(grip.middle - next.middle);
      }
      grip = next;
    }

    const listening = new AbortController();
    element.addEventListener("wheel", wheel, { passive: false, signal: listening.signal });
    for (const type of ["touchstart", "touchmove", "touchend"] as const) {
      element.addEventListener(type, pinch, { passive: true, signal: listening.signal });
    }
    return () => listening.abort();
  };
}
