import type { NamingMode } from '../naming/modes';
import { ByteTable } from './byte-table';
import { Memory } from './memory';
import { MeasurementBuilder } from './measurement-builder';
import { SampleLog } from './sample-log';
import type { TagBuilder } from './tag-builder';

interface ReaderCache {
  discard(): void;
}

/** All that has been read since the last flush. Nothing in it may be kept past the next. */
export class Pending {
  readonly memory = new Memory();
  readonly measurements: MeasurementBuilder[] = [];
  readonly tags: TagBuilder[] = [];
  readonly tagValues = new ByteTable(1, this.memory);
  readonly samples = new SampleLog(this.memory);
  private readonly byName = new Map<string, MeasurementBuilder>();
  private latest: MeasurementBuilder | undefined;
  private readonly caches = new Map<unknown, ReaderCache>();

  measurement(database: string, name: string, naming: NamingMode): MeasurementBuilder {
    const { latest } = this;
    if (latest?.name === name && latest.database === database && latest.naming === naming) {
      return latest;
    }
    const key = `${naming} ${database.length} ${database}${name}`;
    let builder = this.byName.get(key);
    if (!builder) {
      builder = new MeasurementBuilder(this.measurements.length, database, name, naming, this);
      this.measurements.push(builder);
      this.byName.set(key, builder);
    }
    return (this.latest = builder);
  }

  /** A reader's look-up tables: made on first use, shared by all files, dropped at the flush. */
  cache<T extends ReaderCache>(Cache: new (pending: Pending) => T): T {
    const known = this.caches.get(Cache);
    if (known instanceof Cache) return known;
    const cache = new Cache(this);
    this.caches.set(Cache, cache);
    return cache;
  }

  dropCaches(): void {
    for (const cache of this.caches.values()) cache.discard();
    this.caches.clear();
  }
}
