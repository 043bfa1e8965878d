const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Reads a stranger's JSON. No method throws: what is absent, null or of another type gives nothing.
 * A path is keys joined by dots, and an empty one means the value itself.
 */
export class Json {
  constructor(readonly raw: unknown) {}

  /** For a key that may hold dots. */
  key(name: string): Json {
    const { raw } = this;
    return new Json(
      isRecord(raw) && Object.hasOwn(raw, name) ? (raw[name] ?? undefined) : undefined,
    );
  }

  at(path: string): Json {
    return path === '' ? this : path.split('.').reduce<Json>((json, name) => json.key(name), this);
  }

  has(path = ''): boolean {
    return (this.at(path).raw ?? undefined) !== undefined;
  }

  text(path = ''): string {
    const { raw } = this.at(path);
    return ['string', 'number', 'boolean'].includes(typeof raw) ? String(raw) : '';
  }

  /** Old files often hold numbers as text. */
  number(path = ''): number | undefined {
    const text = this.text(path).trim();
    return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
  }

  flag(path = '', fallback = false): boolean {
    return this.has(path) ? !['false', '0', ''].includes(this.text(path)) : fallback;
  }

  isList(path = ''): boolean {
    return Array.isArray(this.at(path).raw);
  }

  list(path = ''): Json[] {
    const { raw } = this.at(path);
    return Array.isArray(raw) ? raw.map((item) => new Json(item)) : [];
  }

  /** A list of texts, or a lone one. */
  texts(path = ''): string[] {
    if (this.isList(path)) return this.list(path).map((item) => item.text());
    return this.has(path) ? [this.text(path)] : [];
  }

  record(path = ''): Record<string, unknown> {
    const { raw } = this.at(path);
    return isRecord(raw) ? raw : {};
  }

  entries(path = ''): [string, Json][] {
    return Object.entries(this.record(path)).map(([name, value]) => [name, new Json(value)]);
  }

  /** A copy with one value set. */
  with([name, ...rest]: readonly string[], value: unknown): Json {
    const inner = rest.length > 0 ? this.key(name).with(rest, value).raw : value;
    return new Json({ ...this.record(), [name]: inner });
  }
}

/** An entry of a table, by a name from the file, which may be `constructor`. */
export function lookUp<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(most, value));
