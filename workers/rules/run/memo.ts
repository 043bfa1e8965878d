interface Remembered<T> {
  /** Never given twice, so it can stand for the value in another key. */
  id: number;
  value: T;
}

/** Keeps what the last run worked out, so that an edit costs only the rules that it touches. */
export class Memo<T> {
  private readonly entries = new Map<string, Remembered<T>>();
  private used = new Set<string>();
  private made = 0;

  async get(parts: unknown[], compute: () => Promise<T>): Promise<Remembered<T>> {
    const key = JSON.stringify(parts);
    this.used.add(key);
    const entry = this.entries.get(key) ?? { value: await compute(), id: ++this.made };
    this.entries.set(key, entry);
    return entry;
  }

  /** Forgets all that was not asked for since the last call. */
  sweep(): void {
    for (const key of this.entries.keys()) if (!this.used.has(key)) this.entries.delete(key);
    this.used = new Set();
  }
}
