import { createSignal, onCleanup, type Accessor } from 'solid-js';

const watchers = new Map<Element, (inSight: boolean) => void>();
const observer = new IntersectionObserver(
  (entries) =>
    entries.forEach(({ target, isIntersecting }) => watchers.get(target)?.(isIntersecting)),
  { rootMargin: '240px' },
);

/** Whether an element is in the window or just outside it, and the `ref` that attaches it. */
export function createInSight(): [Accessor<boolean>, (element: Element) => void] {
  const [inSight, setInSight] = createSignal(false);
  function watch(element: Element) {
    watchers.set(element, setInSight);
    observer.observe(element);
    onCleanup(() => {
      observer.unobserve(element);
      watchers.delete(element);
      setInSight(false);
    });
  }
  return [inSight, watch];
}
