import { ByteTable } from '../batch/byte-table';
import type { FieldBuilder } from '../batch/field-builder';
import type { Pending } from '../batch/pending';

/** The integers of an entry in `series`. A guess of 0 is none. */
export const MEASUREMENT = 0;
export const TAG_SET = 1;
export const NEXT_SERIES = 2;
export const FIRST_FIELD = 3;
/** Its series in `pending.samples`, and the `FieldValues.loneKind` of the rows that go there. */
export const LOGGED = 4;
export const LOGGED_KIND = 5;

/** The integers of an entry in `fields`. */
export const BUILDER = 0;
export const NEXT_FIELD = 1;

/** From the bytes of a line, as written, to the builders that take its row. */
export class KeyTables {
  /** Scoped by `scopeOf`. The key is all before the fields. */
  readonly series: ByteTable;
  /** Scoped by `scopeOf`; gives a position in `pending.measurements`. */
  readonly measurements: ByteTable;
  /** Scoped by measurement; gives a position in `pending.tags`. */
  readonly tags: ByteTable;
  /** Scoped by measurement. */
  readonly fields: ByteTable;
  readonly fieldBuilders: FieldBuilder[] = [];
  /** The series of the row before; 0 is none. */
  previous = 0;
  /** Counts the series keys taken apart, to mark each one's tags. */
  keysParsed = 0;
  private readonly scopes = new Map<string, number>();

  constructor(readonly pending: Pending) {
    this.series = new ByteTable(6, pending.memory);
    this.measurements = new ByteTable(1, pending.memory);
    this.tags = new ByteTable(1, pending.memory);
    this.fields = new ByteTable(2, pending.memory);
  }

  discard(): void {
    for (const table of [this.series, this.measurements, this.tags, this.fields]) table.discard();
  }

  /** The same bytes are another series in another database, or under another naming. */
  scopeOf(database: string, naming: string): number {
    const key = `${naming} ${database}`;
    if (!this.scopes.has(key)) this.scopes.set(key, this.scopes.size);
    return this.scopes.get(key) ?? 0;
  }
}
