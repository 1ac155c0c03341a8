/** Follows one press of the pointer to its end. */

const LEAST_DRAG_PIXELS = 3;

/** Places run from 0 at the element's left edge to 1 at its right. */
export interface Drag {
  move?(place: number): void;
  drop?(place: number): void;
  /** Released without having moved. */
  click?(): void;
  /** Called last, also when Escape or a second finger calls the drag off. */
  end?(): void;
}

export function placeOf({ clientX }: MouseEvent, element: Element): number {
  const { left, width } = element.getBoundingClientRect();
  return (clientX - left) / width;
}

export function followDrag(press: PointerEvent, element: HTMLElement, drag: Drag): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = false;
  function end(): void {
    listening.abort();
    drag.end?.();
  }
  function move(event: PointerEvent): void {
    hasMoved ||= Math.abs(event.clientX - press.clientX) >= LEAST_DRAG_PIXELS;
    if (hasMoved) drag.move?.(placeOf(event, element));
  }
  function release(event: PointerEvent): void {
    if (hasMoved) drag.drop?.(placeOf(event, element));
    else drag.click?.();
    end();
  }
  element.setPointerCapture(press.pointerId);
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", release, options);
  addEventListener("pointercancel", end, options);
  addEventListener("pointerdown", end, options);
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), options);
}
