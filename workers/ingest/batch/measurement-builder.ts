import { FerulaError } from '../../model/errors';
import { labelsKey, type Labels } from '../../model/labels';
import type { FieldType, RowBatch } from '../../model/rows';
import type { Samples } from '../../model/scan';
import { hasExtras } from '../../store/series/values';
import { MAX_TAG_NAMES, tagNamesLimitCause } from '../limits';
import type { NamingMode } from '../naming/modes';
import { FloatColumn, IntegerColumn } from './column';
import { FieldBuilder } from './field-builder';
import type { Pending } from './pending';
import { TagBuilder } from './tag-builder';

/** About what the objects of one builder, tag or field weigh. */
const OBJECT_BYTES = 256;
const LOGGED_BYTES = 64;

/** With more series than this, a measurement is likely to have too few samples each to gain by the log. */
const MOST_LOGGED_SERIES = 65_536;

/** What `logSeries` gives for rows that the log cannot take. */
export const NOT_LOGGED = -1;

/** The rows of a measurement that are in `pending.samples`. */
interface Logged {
  field: FieldBuilder;
  type: FieldType;
  /** By a hash of their tags, or the next that was free. */
  series: Map<number, { series: number; tagSet: number }>;
}

/** The rows of one measurement since the last flush. A tag set must get at least one row. */
export class MeasurementBuilder {
  private rowCount = 0;
  private logged: Logged | undefined;
  private tagSetCount = 0;
  private readonly tagSets: IntegerColumn;
  private readonly times: FloatColumn;
  private readonly nanos: IntegerColumn;
  private readonly lines: IntegerColumn;
  private readonly tags = new Map<string, TagBuilder>();
  private readonly numbers = new Map<string, FieldBuilder>();
  private texts: Map<string, FieldBuilder> | undefined;
  private tagSetsByKey: Map<string, number> | undefined;

  constructor(
    /** Its place in `pending.measurements`. */
    readonly id: number,
    readonly database: string,
    readonly name: string,
    readonly naming: NamingMode,
    private readonly pending: Pending,
  ) {
    const { memory } = pending;
    this.tagSets = new IntegerColumn(memory);
    this.times = new FloatColumn(memory);
    this.nanos = new IntegerColumn(memory);
    this.lines = new IntegerColumn(memory);
    memory.bytes += OBJECT_BYTES;
  }

  get isEmpty(): boolean {
    return this.rowCount === 0 && !this.logged;
  }

  tag(name: string): TagBuilder {
    let tag = this.tags.get(name);
    if (!tag) {
      if (this.tags.size === MAX_TAG_NAMES)
        throw new FerulaError('limit', tagNamesLimitCause(this.name));
      const { tags, tagValues, memory } = this.pending;
      tag = new TagBuilder(name, tags.length, tagValues, memory);
      tags.push(tag);
      this.tags.set(name, tag);
      memory.bytes += OBJECT_BYTES / 2 + 4 * this.tagSetCount;
    }
    return tag;
  }

  /** Starts a tag set, whose values the caller then gives to each tag. */
  addTagSet(): number {
    // A batch has a code for every tag of every tag set, also where the builders hold none.
    if (this.tags.size > 8) this.pending.memory.bytes += 4 * this.tags.size;
    return this.tagSetCount++;
  }

  tagSet(tags: Labels): number {
    const known = (this.tagSetsByKey ??= new Map<string, number>());
    const key = labelsKey(tags);
    let tagSet = known.get(key);
    if (tagSet === undefined) {
      known.set(key, (tagSet = this.addTagSet()));
      this.pending.memory.bytes += key.length + 64;
      for (const name of Object.keys(tags)) this.tag(name).setText(tagSet, tags[name]);
    }
    return tagSet;
  }

  field(name: string): FieldBuilder {
    return this.numbers.get(name) ?? this.addField(this.numbers, name);
  }

  textField(name: string): FieldBuilder {
    const texts = (this.texts ??= new Map<string, FieldBuilder>());
    return texts.get(name) ?? this.addField(texts, name);
  }

  /** Returns the row, which must then get a value. `line` is 0 where there is no file. */
  addRow(tagSet: number, time: number, nanos: number, line: number): number {
    if (this.logged) this.takeLogged(this.logged);
    const row = this.rowCount++;
    this.tagSets.set(row, tagSet);
    this.times.set(row, time);
    if (nanos !== 0) this.nanos.set(row, nanos);
    if (line !== 0) this.lines.set(row, line);
    return row;
  }

  /** Adds a row for each sample, copying them. */
  addSeries(tagSet: number, field: FieldBuilder, samples: Samples, line: number): void {
    const { times, values } = samples;
    const series = hasExtras(samples) ? NOT_LOGGED : this.logSeries(tagSet, field, 'float');
    if (series === NOT_LOGGED)
      return field.addAll(this.addRows(tagSet, times, line), samples, 'float');
    const log = this.pending.samples;
    for (let i = 0; i < times.length; i++) log.add(series, times[i], 0, values[i], line);
  }

  /**
   * Fast path for rows of one number: a series in `pending.samples`, which must then get a sample.
   * It is there for as long as all the measurement's rows have that one field, of that type.
   */
  logSeries(tagSet: number, field: FieldBuilder, type: FieldType): number {
    if (this.rowCount > 0) return NOT_LOGGED;
    const logged = (this.logged ??= { field, type, series: new Map() } as Logged);
    const isAlike = logged.field === field && logged.type === type;
    if (!isAlike || logged.series.size === MOST_LOGGED_SERIES) return NOT_LOGGED;
    // Tags in another order make another tag set, but its samples must stay in order with these.
    let hash = 0;
    for (const tag of this.tags.values()) {
      const code = tag.codeOf(tagSet);
      if (code !== 0) hash = Math.imul(hash ^ (hash >>> 15) ^ (code + (tag.id << 20)), 0x9e3779b1);
    }
    for (hash >>= 2; ; hash++) {
      const known = logged.series.get(hash);
      if (!known) break;
      const isSame = (tag: TagBuilder) => tag.codeOf(tagSet) === tag.codeOf(known.tagSet);
      if ([...this.tags.values()].every(isSame)) return known.series;
    }
    const series = this.pending.samples.open(this.id);
    logged.series.set(hash, { series, tagSet });
    this.pending.memory.bytes += LOGGED_BYTES;
    return series;
  }

  /** The rows, with their fields still unnamed. Leaves the builder spent. */
  finish(tagValueOf: (entry: number) => string): RowBatch {
    if (this.logged) this.takeLogged(this.logged);
    const { rowCount, tagSetCount } = this;
    const tags = [...this.tags.values()].filter((tag) => tag.used);
    const fields = [...this.numbers.values(), ...(this.texts?.values() ?? [])];
    const batch: RowBatch = {
      database: this.database,
      measurement: this.name,
      tagSetCount,
      tags: tags.map((tag) => tag.finish(tagSetCount, tagValueOf)),
      tagSets: this.tagSets.take(rowCount),
      times: this.times.take(rowCount),
      fields: fields.filter((field) => field.used).map((field) => field.finish(rowCount)),
    };
    if (this.nanos.used) batch.nanos = this.nanos.take(rowCount);
    if (this.lines.used) batch.lines = this.lines.take(rowCount);
    this.tagSetsByKey = undefined;
    return batch;
  }

  /** As `addRow`, for each of the times. Returns the first row. */
  private addRows(tagSet: number, times: Float64Array, line: number): number {
    if (this.logged) this.takeLogged(this.logged);
    const first = this.rowCount;
    this.rowCount += times.length;
    this.tagSets.fill(tagSet, first, this.rowCount);
    this.times.setAll(first, times);
    if (line !== 0) this.lines.fill(line, first, this.rowCount);
    return first;
  }

  private takeLogged({ field, type, series: all }: Logged): void {
    const { samples } = this.pending;
    this.logged = undefined;
    this.pending.memory.bytes -= LOGGED_BYTES * all.size;
    const count = samples.countOf(this.id);
    for (const column of [this.tagSets, this.times, field]) column.expect(count);
    for (const { series, tagSet } of all.values()) {
      const { times, nanos, values, lines } = samples.take(series);
      const first = this.addRows(tagSet, times, 0);
      if (lines[0] !== 0) {
        this.lines.expect(count);
        this.lines.setAll(first, lines);
      }
      if (nanos) this.nanos.setAll(first, nanos);
      field.addAll(first, { values }, type);
    }
  }

  private addField(fields: Map<string, FieldBuilder>, name: string): FieldBuilder {
    const field = new FieldBuilder(name, this.pending.memory);
    fields.set(name, field);
    this.pending.memory.bytes += OBJECT_BYTES / 2;
    return field;
  }
}
