import type { ImportKind } from '../model/catalog';
import { FerulaError } from '../model/errors';
import { DEFAULT_SETTINGS, type MeasurementSchema, type StoreSettings } from '../model/schema';
import type { Pacer } from '../model/task';
import { blobKeys, type StreamRef } from '../persist/blob-stream';
import { checksum } from '../persist/checksum';
import type { Blobs } from '../persist/key-value-store';

export const FORMAT_VERSION = 2;

/** Parts that were written together. */
export interface SegmentRecord {
  /** The order of writing, over the whole store: where rows overlap, the higher wins. */
  sequence: number;
  databases: string[];
  /** The parts, one after another. */
  data: StreamRef;
  /** Their descriptors, as JSON. */
  catalog: StreamRef;
  /** The data streams that deletions cut this one from. Each has all of its rows. */
  cutFrom?: string[];
}

/** Small writes that are in no segment yet: the blobs `id-0`, `id-1` and so on, as far as they go. */
export interface LogRecord {
  id: string;
  database: string;
}

export interface ImportHeader {
  id: string;
  kind: ImportKind;
  name: string;
  created: number;
}

export interface ImportRecord extends ImportHeader {
  segments: SegmentRecord[];
  /** Never empty. Writes go to the last; any before it are damaged. */
  logs?: LogRecord[];
  /** Metric types and help, as JSON. */
  metadata: { database: string; stream: StreamRef }[];
  report?: StreamRef;
}

/** A database that exists whether or not it holds rows. */
export interface DatabaseRecord {
  name: string;
  schemas: { measurement: string; schema: MeasurementSchema }[];
}

/** What a full backup held, so that an incremental one can tell what has changed. */
export interface BackupRecord {
  id: string;
  created: number;
  streams: string[];
  databases: DatabaseRecord[];
}

/** The root of a store. A blob that it does not name is a leftover. */
export interface Manifest {
  /** Counts the swaps of the manifest. */
  revision: number;
  /** Counts the restores that mended blobs, which changes no other member. */
  repairs?: number;
  settings: StoreSettings;
  databases: DatabaseRecord[];
  imports: ImportRecord[];
  fullBackup?: BackupRecord;
}

export function emptyManifest(): Manifest {
  return { revision: 0, settings: DEFAULT_SETTINGS, databases: [], imports: [] };
}

export function isSame(a: Manifest, b: Manifest): boolean {
  return a.revision === b.revision && JSON.stringify(a) === JSON.stringify(b);
}

export function streamsOf(record: ImportRecord): StreamRef[] {
  return [
    ...record.segments.flatMap((segment) => [segment.data, segment.catalog]),
    ...record.metadata.map(({ stream }) => stream),
    ...(record.report ? [record.report] : []),
  ];
}

/** The blobs of all streams. Those of logs are not among them. */
export function liveKeys(manifest: Manifest): Set<string> {
  return new Set(manifest.imports.flatMap(streamsOf).flatMap(blobKeys));
}

/** Tells whether the manifest needs a blob. */
export function liveTest(manifest: Manifest): (key: string) => boolean {
  const keys = liveKeys(manifest);
  const logs = manifest.imports.flatMap(({ logs = [] }) => logs);
  return (key) => keys.has(key) || logs.some(({ id }) => key.startsWith(id));
}

/** Names the import that collects one kind of small writes to a database. */
export interface RunningImport {
  db: string;
  kind?: keyof typeof RUNNING_NAMES;
}

const RUNNING_NAMES = { writes: 'Writes to', scrapes: 'Scrapes into' };

export function runningImport({ db, kind = 'writes' }: RunningImport): ImportHeader {
  return { id: `${kind}:${db}`, kind, name: `${RUNNING_NAMES[kind]} ${db}`, created: Date.now() };
}

export const isRunning = ({ kind }: ImportHeader): boolean => Object.hasOwn(RUNNING_NAMES, kind);

/** The manifest's record of an import, which is added if need be. */
export function importIn(manifest: Manifest, header: ImportHeader): ImportRecord {
  const { imports } = manifest;
  const record = imports.find(({ id }) => id === header.id);
  return record ?? imports[imports.push({ ...header, segments: [], metadata: [] }) - 1];
}

/** A dashboard is all in its report. Any other report only describes rows, and goes with them. */
export function holdsData({ kind, segments, metadata, logs, report }: ImportRecord): boolean {
  if (kind === 'dashboard') return report !== undefined;
  return segments.length + metadata.length > 0 || logs !== undefined;
}

/** A first line of `ferula VERSION CHECKSUM`, then JSON. */
export function encodeManifest(manifest: Manifest): Uint8Array {
  const json = JSON.stringify(manifest);
  const encoder = new TextEncoder();
  return encoder.encode(`ferula ${FORMAT_VERSION} ${checksum(encoder.encode(json))}\n${json}`);
}

export function decodeManifest(bytes: Uint8Array | undefined): Manifest {
  if (!bytes) return emptyManifest();
  const decoder = new TextDecoder();
  const body = bytes.subarray(bytes.indexOf(0x0a) + 1);
  const [magic, version, sum] = decoder.decode(bytes.subarray(0, 40)).split(/\s/);
  if (magic === 'ferula' && Number(version) > FORMAT_VERSION) {
    throw new FerulaError(
      'version',
      `This data was stored by a newer Ferula (format ${version}; this one reads up to ${FORMAT_VERSION}). ` +
        'It has been left untouched. Update Ferula to open it.',
    );
  }
  if (magic !== 'ferula' || Number(sum) !== checksum(body)) {
    throw new FerulaError(
      'damaged',
      "The store's manifest fails its checksum. It has been left untouched. Restore a backup into an empty store.",
    );
  }
  return JSON.parse(decoder.decode(body)) as Manifest;
}

export function schemaOf(manifest: Manifest, db: string, measurement: string) {
  const database = manifest.databases.find(({ name }) => name === db);
  return database?.schemas.find((entry) => entry.measurement === measurement)?.schema;
}

/** Lays parts out as the manifest says. */
export function writeContext(kv: Blobs, manifest: Manifest, pacer: Pacer) {
  return {
    kv,
    pacer,
    fragmentRows: () => manifest.settings.fragmentRows,
    schema: (db: string, measurement: string) => schemaOf(manifest, db, measurement),
  };
}

/** Never below the clock, so that it also outranks deleted segments, which a restore brings back. */
export function nextSequence(manifest: Manifest): number {
  const segments = manifest.imports.flatMap((record) => record.segments);
  return segments.reduce((highest, { sequence }) => Math.max(highest, sequence), Date.now()) + 1;
}
