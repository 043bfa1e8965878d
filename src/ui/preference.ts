import { createSignal, type Accessor } from 'solid-js';

/**
 * A signal kept in localStorage as JSON and shared between tabs; create it once, in a module.
 * A stored value that `accepts` refuses is ignored. Without storage, the value lasts for the visit.
 */
export function createPreference<T>(
  name: string,
  initial: T,
  accepts: (value: unknown) => boolean = (value) => typeof value === typeof initial,
): [Accessor<T>, (value: T) => void] {
  const key = `ferula.${name}`;

  function read(): T {
    try {
      const stored: unknown = JSON.parse(localStorage.getItem(key) ?? 'null');
      return stored !== null && accepts(stored) ? (stored as T) : initial;
    } catch {
      return initial;
    }
  }

  const [value, setValue] = createSignal(read());
  globalThis.addEventListener?.('storage', (event) => event.key === key && setValue(read));

  function write(next: T): void {
    setValue(() => next);
    try {
      localStorage.setItem(key, JSON.stringify(next));
    } catch {
      // Storage is full or forbidden; the signal still holds the value.
    }
  }

  return [value, write];
}
