import { createSignal, onCleanup, type Accessor } from 'solid-js';

interface Size {
  width: number;
  height: number;
}

/** An element's size, zero until it is laid out, and the `ref` that attaches it. */
export function createSize(): [Accessor<Size>, (element: HTMLElement) => void] {
  const [size, setSize] = createSignal<Size>(
    { width: 0, height: 0 },
    { equals: (a, b) => a.width === b.width && a.height === b.height },
  );
  const observer = new ResizeObserver(([{ contentRect }]) =>
    setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
  );
  onCleanup(() => observer.disconnect());
  return [size, (element) => observer.observe(element)];
}
