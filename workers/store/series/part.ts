import { positionOf } from '../../index/dictionary';
import { TIME_COLUMN, type FieldName } from '../../model/rows';
import { lowerBound } from '../batch/order';
import { HEADER_WORTH, Slot } from '../cache';
import type { Descriptor, Holding } from '../part/descriptor';
import type { SegmentData } from '../segment-data';
import { decodeDirectory, FIELD_TYPES, type Directory } from './directory';
import { readHeader } from './header';
import { OpenSeriesPart } from './open-part';

export interface SeriesDescriptor extends Descriptor {
  /** How many series PromQL finds. Given only where each value is a sample of its own. */
  series?: number;
  /** Whether the series are distinct, and in Prometheus's order. */
  isOrdered: boolean;
  directory: string;
}

/** The numbers of any number of measurements, laid out series by series. It never changes. */
export class SeriesPart {
  private readonly opened = new Slot<Promise<OpenSeriesPart>>(HEADER_WORTH);
  private decoded?: Directory;
  private valueBytes?: number;

  constructor(
    readonly descriptor: SeriesDescriptor,
    private readonly data: SegmentData,
  ) {}

  get directory(): Directory {
    return (this.decoded ??= decodeDirectory(this.descriptor.directory));
  }

  /** Sorted. */
  measurements(): readonly string[] {
    return this.directory.measurements;
  }

  holds(measurement: string): boolean {
    return Number.isInteger(positionOf(this.measurements(), measurement));
  }

  /** The measurement's fields are those from the first number up to the second. */
  fieldsOf(measurement: string): [from: number, to: number] {
    const { measurements, fieldStarts } = this.directory;
    const m = positionOf(measurements, measurement);
    return Number.isInteger(m) ? [fieldStarts[m], fieldStarts[m + 1]] : [0, 0];
  }

  measurementOf(field: number): string {
    return this.measurements()[lowerBound(this.directory.fieldStarts, field + 1) - 1];
  }

  /** Without its labels, which are in the header. */
  field(field: number): FieldName {
    const { fieldNames, fieldNameOf, typeOf } = this.directory;
    return { name: fieldNames[fieldNameOf[field]], type: FIELD_TYPES[typeOf[field]] };
  }

  /** The part must hold the measurement. What measurements share is counted by their rows. */
  holding(measurement: string): Holding {
    const { directory, descriptor } = this;
    const { tagStarts, rows, bytes } = directory;
    const m = positionOf(directory.measurements, measurement);
    const codes = directory.tags.subarray(tagStarts[m], tagStarts[m + 1]);
    const tags = Array.from(codes, (name) => directory.labelNames[name]);
    const [from, to] = this.fieldsOf(measurement);
    this.valueBytes ??= bytes.reduce((sum, own) => sum + own);
    const shared = descriptor.length - this.valueBytes;
    return {
      rows: rows[m],
      bytes: bytes[m] + Math.round((shared * rows[m]) / descriptor.rows),
      fragments: directory.fragments[m],
      start: directory.starts[m],
      end: directory.ends[m],
      tags,
      keys: [...tags, TIME_COLUMN],
      fields: Array.from({ length: to - from }, (_, i) => this.field(from + i)),
    };
  }

  open(): Promise<OpenSeriesPart> {
    const { descriptor, data } = this;
    const { offset, length, headerLength } = descriptor;
    const read = async () => {
      const [chunk] = await data.read([[offset + length - headerLength, offset + length]]);
      return new OpenSeriesPart(readHeader(chunk, this.directory), offset, data);
    };
    return data.cache.load(this.opened, read, (open) => open.bytes + headerLength);
  }
}
