import { type RefCallback, useCallback, useState } from "react";

const NARROWEST = 120;

/** An element's width, known before the first paint. While the element is hidden or tiny, the last width stays. */
export function useWidth(): [ref: RefCallback<HTMLElement>, width: number] {
  const [width, setWidth] = useState(NARROWEST);
  const ref = useCallback((element: HTMLElement) => {
    const measure = (): void => {
      if (element.clientWidth >= NARROWEST) setWidth(element.clientWidth);
    };
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
