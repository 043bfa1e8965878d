import type { ImportFormat } from '../../model/import-report';
import { METRIC_NAME, putLabel, type Labels } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import { VALUE_FIELD } from '../../model/rows';
import type { MeasurementBuilder } from '../batch/measurement-builder';
import type { Reading } from '../format';
import { FIELD_LIMIT_CAUSE, MAX_FIELDS, MAX_TAGS, TAG_LIMIT_CAUSE } from '../limits';
import { withName } from '../naming/file-names';
import { logRow, TimeReader, type Stamp } from '../table/times';
import { LineFault } from '../text/line-reader';

export type JsonObject = Record<string, unknown>;

/** One program's JSON. */
export interface JsonDialect {
  format: ImportFormat;
  fits(json: JsonObject): boolean;
  /** May throw a `LineFault`, which keeps the rows that came before it. */
  read(json: JsonObject, rows: JsonRows): void;
}

/** These read what is absent or of another type as empty, so that a dialect need not check each step. */
export const isObject = (json: unknown): json is JsonObject =>
  typeof json === 'object' && json !== null && !Array.isArray(json);
export const objectOf = (json: unknown): JsonObject => (isObject(json) ? json : {});
export const listOf = (json: unknown): unknown[] => (Array.isArray(json) ? json : []);
export const objectsOf = (json: unknown): JsonObject[] => listOf(json).filter(isObject);
export const textOf = (json: unknown): string =>
  typeof json === 'object' ? (json === null ? '' : JSON.stringify(json)) : String(json ?? '');

export function labelsOf(pairs: Iterable<readonly [string, unknown]>): Labels {
  const labels: Record<string, string> = {};
  for (const [name, value] of pairs) if (name !== '') putLabel(labels, name, textOf(value));
  return labels;
}

export const serverError = (error: unknown): LineFault =>
  new LineFault(0, `It is a server's error, not data: ${textOf(error).slice(0, 200)}`);

/** Where a dialect puts what it finds. Each method throws a `LineFault` before it adds anything. */
export class JsonRows {
  /** Where the JSON starts that is being read. */
  line = 0;
  private readonly times: Record<'any' | 'ms' | 'ns', TimeReader>;

  constructor(readonly reading: Reading) {
    const { precision, dateOrder: order, zone } = reading.options;
    this.times = {
      any: new TimeReader({ precision, order, zone }),
      ms: new TimeReader({ precision: 'ms' }),
      ns: new TimeReader({ precision: 'ns' }),
    };
  }

  /** Reads a date or a count. Without a `unit`, the size of a count gives it. */
  stamp(time: unknown, unit?: 'ms' | 'ns'): Stamp {
    const stamp = this.times[unit ?? 'any'].read(textOf(time));
    if (typeof stamp === 'string') throw new LineFault(0, stamp);
    return stamp;
  }

  /** A row as in line protocol, and named like one. */
  addRow(measurement: string, tags: Labels, fields: [string, unknown][], stamp?: Stamp): void {
    const { batcher, database, options, log } = this.reading;
    if (measurement === '') throw new LineFault(0, 'The row has no name.');
    if (fields.length > MAX_FIELDS) throw new LineFault(0, FIELD_LIMIT_CAUSE);
    const present = fields.filter(([, value]) => value !== null && value !== undefined);
    const empty = fields.length - present.length;
    if (empty > 0) log.notice('empty-value', this.line, empty);
    if (present.length === 0) return;
    const builder = batcher.pending.measurement(database, measurement, options.naming ?? 'auto');
    const row = this.begin(builder, tags, stamp);
    for (const [name, value] of present) {
      if (typeof value === 'number') builder.field(name).add(row, value, 'float');
      else if (typeof value === 'boolean') builder.field(name).add(row, Number(value), 'boolean');
      else builder.textField(name).addText(row, textOf(value));
    }
  }

  /** Gives a way to add the samples of a series, which is good until the next pause. */
  series(name: string, labels: Labels): (value: unknown, stamp: Stamp) => void {
    const { reading, line } = this;
    const named = withName({ ...labels, [METRIC_NAME]: name }, reading, line);
    const { measurement, tags } = reading.batcher.placeSeries(reading.database, named);
    let tagSet: number | undefined;
    return (json, stamp) => {
      const value = typeof json === 'boolean' ? Number(json) : json;
      const number = typeof value === 'string' ? parseValue(value) : value;
      if (typeof number !== 'number') {
        return reading.log.notice(textOf(json) === '' ? 'empty-value' : 'unreadable-value', line);
      }
      tagSet ??= tagSetOf(measurement, tags);
      measurement.field(VALUE_FIELD).add(this.begin(measurement, tagSet, stamp), number, 'float');
    };
  }

  private begin(builder: MeasurementBuilder, tags: Labels | number, stamp?: Stamp): number {
    const { now, lineBase, log } = this.reading;
    const tagSet = typeof tags === 'number' ? tags : tagSetOf(builder, tags);
    logRow(log, this.line, stamp);
    return builder.addRow(tagSet, stamp?.time ?? now, stamp?.nanos ?? 0, this.line + lineBase);
  }
}

function tagSetOf(builder: MeasurementBuilder, tags: Labels): number {
  if (Object.keys(tags).length > MAX_TAGS) throw new LineFault(0, TAG_LIMIT_CAUSE);
  return builder.tagSet(tags);
}
