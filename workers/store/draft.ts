import type { Pacer } from '../model/task';
import type { Blobs } from '../persist/key-value-store';
import { schemaOf, type Manifest, type SegmentRecord } from './manifest';
import type { Segment, SegmentLibrary } from './segment';
import type { WriteContext } from './segment-writer';
import { Snapshot } from './snapshot';

/** The next manifest, while a transaction works on it. */
export class Draft implements WriteContext {
  constructor(
    readonly kv: Blobs,
    readonly manifest: Manifest,
    readonly pacer: Pacer,
    private readonly library: SegmentLibrary,
  ) {}

  fragmentRows(): number {
    return this.manifest.settings.fragmentRows;
  }

  schema(database: string, measurement: string) {
    return schemaOf(this.manifest, database, measurement);
  }

  /** The store as it would be if committed now, less the parts still being written. */
  async snapshot(): Promise<Snapshot> {
    const manifest = structuredClone(this.manifest);
    return new Snapshot(this.kv, manifest, await this.library.segmentsOf(manifest));
  }

  /** Swaps segments of one import for another, or for none. An import left with none goes too. */
  replace(old: readonly Segment[], replacement: SegmentRecord | undefined): void {
    const gone = new Set(old.map(({ record }) => record.data.id));
    this.manifest.imports = this.manifest.imports.filter((record) => {
      if (record.id !== old[0].importId) return true;
      record.segments = record.segments.filter(({ data }) => !gone.has(data.id));
      if (replacement) record.segments.push(replacement);
      return record.segments.length > 0;
    });
  }
}
