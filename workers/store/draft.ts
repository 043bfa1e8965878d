import type { Pacer } from '../model/task';
import type { Blobs } from '../persist/key-value-store';
import { FerulaError } from '../model/errors';
import {
  importIn,
  nextSequence,
  schemaOf,
  type ImportHeader,
  type Manifest,
  type SegmentRecord,
} from './manifest';
import type { Segment, SegmentLibrary } from './segment';
import type { WriteContext } from './segment-writer';
import { Snapshot } from './snapshot';

/** Changes a manifest in place. It runs more than once, so it copies what it puts there. */
type Edit = (manifest: Manifest) => void;

/**
 * A transaction's changes to the manifest. Others commit while it works, so the changes are kept
 * as edits, and made again to whichever manifest is the latest when it commits.
 */
export class Draft implements WriteContext {
  /** The databases that gain rows. These must come to lie above the small writes before them. */
  readonly gaining = new Set<string>();
  /** Each is given the store as it is just before the commit, and throws to stop that. */
  readonly conditions: ((latest: Snapshot) => void)[] = [];
  private readonly edits: Edit[] = [];
  private edited: Manifest;

  constructor(
    readonly kv: Blobs,
    base: Manifest,
    readonly pacer: Pacer,
    private readonly library: SegmentLibrary,
  ) {
    this.edited = structuredClone(base);
  }

  /** Only `edit` changes it. */
  get manifest(): Readonly<Manifest> {
    return this.edited;
  }

  fragmentRows(): number {
    return this.manifest.settings.fragmentRows;
  }

  schema(database: string, measurement: string) {
    return schemaOf(this.manifest, database, measurement);
  }

  /** The segments as they would be if committed now, less the parts still being written. */
  async snapshot(): Promise<Snapshot> {
    const manifest = structuredClone(this.edited);
    return new Snapshot(this.kv, manifest, await this.library.segmentsOf(manifest));
  }

  edit(edit: Edit): void {
    edit(this.edited);
    this.edits.push(edit);
  }

  /** Makes the edits so far to a later manifest, and carries on from there. */
  rebase(base: Manifest): Manifest {
    this.edited = structuredClone(base);
    for (const edit of this.edits) edit(this.edited);
    return this.edited;
  }

  /** Puts a segment above all others. Its parts were laid out as the declarations now say. */
  add(owner: ImportHeader, segment: SegmentRecord): void {
    const declarations = ({ databases }: Manifest, db: string) =>
      JSON.stringify(databases.find(({ name }) => name === db)?.schemas ?? []);
    const followed = segment.databases.map((db) => declarations(this.edited, db));
    for (const db of segment.databases) this.gaining.add(db);
    this.edit((manifest) => {
      const db = segment.databases.find((name, i) => declarations(manifest, name) !== followed[i]);
      if (db !== undefined) {
        throw new FerulaError(
          'input',
          `The declarations of the database "${db}" changed while these rows were being written. Nothing was stored. Try again.`,
        );
      }
      importIn(manifest, owner).segments.push({ ...segment, sequence: nextSequence(manifest) });
    });
  }

  /** Swaps segments of one import for another in the place of the last, or for none. An import left with no rows goes too. */
  replace(old: readonly Segment[], replacement: SegmentRecord | undefined): void {
    const gone = new Set(old.map(({ record }) => record.data.id));
    this.edit((manifest) => {
      manifest.imports = manifest.imports.filter((record) => {
        const replaced = record.segments.filter(({ data }) => gone.has(data.id));
        if (replaced.length === 0) return true;
        const sequence = Math.max(...replaced.map((segment) => segment.sequence));
        record.segments = record.segments.filter((segment) => !replaced.includes(segment));
        if (replacement) record.segments.push({ ...replacement, sequence });
        return record.segments.length > 0 || record.logs !== undefined;
      });
    });
  }
}
