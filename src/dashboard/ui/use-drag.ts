import { type DOMAttributes, type PointerEvent, useState } from "react";

/** A shorter movement, in pixels, is a click. */
const SHORTEST_DRAG = 6;

export interface Stretch {
  left: number;
  right: number;
}

/** Follows a sideways drag over an element. Positions are pixels from the element's left edge. */
export function useDrag(onDone: (stretch: Stretch) => void): [Stretch | undefined, DOMAttributes<Element>] {
  const [drag, setDrag] = useState<{ start: number; end?: number }>();
  const position = (event: PointerEvent): number => event.clientX - event.currentTarget.getBoundingClientRect().left;
  const between = (a: number, b: number): Stretch => ({ left: Math.min(a, b), right: Math.max(a, b) });

  const handlers: DOMAttributes<Element> = {
    onPointerDown: (event) => setDrag(event.button === 0 ? { start: position(event) } : undefined),
    onPointerMove(event) {
      if (!drag) return;
      if (event.buttons === 0) return setDrag(undefined);
      if (drag.end === undefined && Math.abs(position(event) - drag.start) < SHORTEST_DRAG) return;
      // Capturing also keeps the click that ends a drag from reaching a link inside the element.
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ start: drag.start, end: position(event) });
    },
    onPointerUp(event) {
      setDrag(undefined);
      if (drag && Math.abs(position(event) - drag.start) >= SHORTEST_DRAG) onDone(between(drag.start, position(event)));
    },
    onPointerCancel: () => setDrag(undefined),
    // The browser would otherwise drag the link under the pointer.
    onDragStart: (event) => event.preventDefault(),
  };
  return [drag?.end === undefined ? undefined : between(drag.start, drag.end), handlers];
}
