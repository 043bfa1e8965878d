/** Reads JSON from local storage. Undefined when it is absent, damaged or forbidden. */
export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`ferula.${key}`) ?? '');
  } catch {
    return undefined;
  }
}

/** Keeps a preference if the browser allows it; none is worth an error. */
export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`ferula.${key}`, JSON.stringify(value));
  } catch {
    // Storage is full or switched off.
  }
}
