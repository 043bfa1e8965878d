import { isKind } from '../model/errors';
import { readJson } from '../persist/blob-stream';
import type { Blobs } from '../persist/key-value-store';
import type { Cache } from './cache';
import { isRunning, type ImportRecord, type Manifest, type SegmentRecord } from './manifest';
import { RowPart, type Part } from './part/part';
import { SegmentData } from './segment-data';
import { SeriesPart } from './series/part';

/** A segment with its catalog read. */
export interface Segment {
  record: SegmentRecord;
  importId: string;
  /** Whether that import collects small writes. */
  isRunning: boolean;
  data: SegmentData;
  /** In the order written. None if the catalog is damaged. */
  parts: Part[];
  damage?: string;
}

export const ownerName = (record: ImportRecord): string => `import "${record.name}"`;

/** Reads each segment's catalog once, so that snapshots share its parts and what they cache. */
export class SegmentLibrary {
  private readonly known = new Map<string, Segment>();

  constructor(
    private readonly kv: Blobs,
    private readonly cache: Cache,
  ) {}

  /** The manifest's segments, oldest first. */
  async segmentsOf(manifest: Manifest): Promise<Segment[]> {
    const segments = await Promise.all(
      manifest.imports.flatMap((owner) => owner.segments.map((record) => this.open(owner, record))),
    );
    return segments.sort((a, b) => a.record.sequence - b.record.sequence);
  }

  /** Forgets all segments but these, and takes the others out of the cache. */
  retain(segments: readonly Segment[]): void {
    const kept = new Set(segments.map(({ data }) => data));
    for (const { data } of this.known.values()) if (!kept.has(data)) data.cache.retire();
    this.cache.dropRetired();
    this.known.clear();
    for (const segment of segments) {
      if (!segment.damage) this.known.set(segment.record.catalog.id, segment);
    }
  }

  private async open(owner: ImportRecord, record: SegmentRecord): Promise<Segment> {
    const known = this.known.get(record.catalog.id);
    const place = { record, importId: owner.id, isRunning: isRunning(owner) };
    if (known) return { ...known, ...place };
    const data = new SegmentData(this.kv, this.cache.share(), record.data, ownerName(owner));
    const segment: Segment = { ...place, data, parts: [] };
    try {
      const catalog = await readJson<Part['descriptor'][]>(
        this.kv,
        record.catalog,
        ownerName(owner),
      );
      segment.parts = catalog.map((part) =>
        'directory' in part ? new SeriesPart(part, data) : new RowPart(part, data),
      );
      this.known.set(record.catalog.id, segment);
    } catch (error) {
      if (!isKind(error, 'damaged')) throw error;
      segment.damage = error.message;
    }
    return segment;
  }
}
