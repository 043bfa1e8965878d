import { settingComment } from '../ingest/line-protocol/context';
import { modeOf, type NamingMode } from '../ingest/naming/modes';
import { MAX_TIME } from '../ingest/scan/timestamp';
import { compareText } from '../model/labels';
import { rowOf, type FieldColumn, type RowBatch } from '../model/rows';
import type { Output } from './output';
import { spellKey, spellMeasurement, spellTimestamp, spellValue } from './spelling';

/**
 * Writes rows as line protocol. Comments state the precision and how fields are named, so that an
 * import guesses nothing; a row whose fields are named in several ways takes a line for each.
 */
export class LineProtocolWriter {
  private mode: NamingMode | undefined;

  constructor(private readonly output: Output) {
    output.comment(settingComment('precision', 'ns'));
  }

  async write(batch: RowBatch): Promise<void> {
    const modes = batch.fields.map((field) => field.labels && modeOf(batch, field));
    const ofText = modes.find(Boolean) ?? this.mode ?? 'plain';
    for (const mode of new Set(modes.map((one) => one ?? ofText))) {
      if (mode !== this.mode) this.output.comment(settingComment('naming', (this.mode = mode)));
      const fields = batch.fields.filter((_, i) => (modes[i] ?? ofText) === mode);
      await this.writeFields(batch, fields);
    }
  }

  private async writeFields(batch: RowBatch, fields: readonly FieldColumn[]): Promise<void> {
    const { output } = this;
    const { times, nanos, tagSets } = batch;
    const seriesKey = seriesKeys(batch);
    const cursors = fields.map((field) => ({ field, key: spellKey(field.name), position: 0 }));
    for (let row = 0; row < times.length; row++) {
      const series = Math.abs(times[row]) <= MAX_TIME ? seriesKey(tagSets[row]) : undefined;
      const pairs: string[] = [];
      for (const cursor of cursors) {
        const { field, key, position } = cursor;
        if (position === field.values.length || rowOf(field, position) !== row) continue;
        cursor.position++;
        if (series === undefined || key === undefined) output.omit('unwritable');
        else if (output.admits(field, position))
          pairs.push(`${key}=${spellValue(field, position)}`);
      }
      if (pairs.length === 0) continue;
      const timestamp = spellTimestamp(times[row], nanos?.[row] ?? 0);
      output.line(`${series} ${pairs.join(',')} ${timestamp}`, pairs.length);
      if (output.full) await output.flush();
    }
  }
}

/** Gives all that stands before a tag set's fields; undefined where that cannot be spelled. */
function seriesKeys({ measurement, tags }: RowBatch): (tagSet: number) => string | undefined {
  const sorted = tags.toSorted((a, b) => compareText(a.name, b.name));
  let last = -1;
  let key: string | undefined;
  return (tagSet) => {
    if (tagSet === last) return key;
    last = tagSet;
    key = spellMeasurement(measurement);
    for (const { name, values, codes } of sorted) {
      if (codes[tagSet] === 0) continue;
      const pair = [spellKey(name), spellKey(values[codes[tagSet]])];
      key = key === undefined || pair.includes(undefined) ? undefined : `${key},${pair.join('=')}`;
    }
    return key;
  };
}
