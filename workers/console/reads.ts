import { formatCount, plural } from '../model/counts';
import { FerulaError } from '../model/errors';
import { compareText } from '../model/labels';
import { escapeKey, escapeMeasurement } from '../model/line-escapes';
import type { Pacer } from '../model/task';
import type { Snapshot } from '../store/snapshot';
import type { Outcome, ResultTable } from './answers';
import { spellInstant } from './instants';
import { findMeasurement, requireDatabase } from './lookup';
import { countValues, doubtsAbout, firstRows, MAX_ROWS, resolveColumns, titlesOf } from './select';
import type { Statement } from './statements';

export interface Reading {
  snapshot: Snapshot;
  db: string;
  pacer: Pacer;
  /** The unit of times in the answer. Without it they are RFC 3339. */
  epoch?: string;
}

/** As in InfluxDB, a table without rows is left out. */
function answer(table: ResultTable, warnings: readonly string[] = []): Outcome {
  const { length } = table.values;
  const messages = warnings.map((text) => ({ level: 'warning' as const, text }));
  return {
    ...(length > 0 && { series: [table] }),
    ...(messages.length > 0 && { messages }),
    summary: length > 0 ? `${plural(length, 'row')}.` : 'No rows.',
  };
}

export function showDatabases(snapshot: Snapshot): Outcome {
  const values = snapshot.databases().map(({ name }) => [name]);
  const table = { name: 'databases', columns: ['name'], values };
  return { ...answer(table), series: [table] };
}

export async function showMeasurements(
  { cardinality, names, where, limit = Infinity, offset }: Statement<'showMeasurements'>,
  { snapshot, db, pacer }: Reading,
): Promise<Outcome> {
  requireDatabase(snapshot, db);
  const found: string[][] = [];
  for (const { name } of snapshot.measurements(db)) {
    if (found.length >= offset + limit && !cardinality) break;
    if (names && !names.matches(name)) continue;
    if (!where || (await hasAny(snapshot.rows(db, name, where, pacer)))) found.push([name]);
  }
  const table = cardinality
    ? { columns: ['count'], values: [[found.length]] }
    : { name: 'measurements', columns: ['name'], values: found.slice(offset) };
  return answer(table, snapshot.damage(db));
}

async function hasAny(batches: AsyncIterable<{ times: Float64Array }>): Promise<boolean> {
  for await (const { times } of batches) if (times.length > 0) return true;
  return false;
}

/** A table for each measurement. The limit and the offset apply to each. */
export async function showKeys(
  { of, names, limit = Infinity, offset }: Statement<'showKeys'>,
  { snapshot, db }: Reading,
): Promise<Outcome> {
  requireDatabase(snapshot, db);
  const series = snapshot.measurements(db).flatMap(({ name, tags, fields }) => {
    if (names && !names.matches(name)) return [];
    const [columns, rows] =
      of === 'tag'
        ? [['tagKey'], tags.map((tag) => [tag])]
        : [['fieldKey', 'fieldType'], fields.map((field) => [field.name, field.type])];
    const values = rows.slice(offset, offset + limit);
    return values.length > 0 ? { name, columns, values } : [];
  });
  return {
    ...(series.length > 0 && { series }),
    summary: `${plural(series.length, 'measurement')}.`,
  };
}

/** Each set of tags, spelled as the start of a line of line protocol. */
export async function showSeries(
  { names, where, limit = Infinity, offset }: Statement<'showSeries'>,
  { snapshot, db, pacer }: Reading,
): Promise<Outcome> {
  requireDatabase(snapshot, db);
  const wanted = Math.min(offset + limit, MAX_ROWS + 1);
  const values: string[][] = [];
  for (const { name } of snapshot.measurements(db)) {
    if (values.length >= wanted) break;
    if (names && !names.matches(name)) continue;
    const keys = new Set<string>();
    for await (const { tags, tagSets } of snapshot.rows(db, name, where, pacer)) {
      const sorted = tags.toSorted((a, b) => compareText(a.name, b.name));
      for (const set of new Set(tagSets)) {
        const pairs = sorted
          .filter(({ codes }) => codes[set] > 0)
          .map((tag) => `,${escapeKey(tag.name)}=${escapeKey(tag.values[tag.codes[set]])}`);
        keys.add(escapeMeasurement(name) + pairs.join(''));
      }
    }
    for (const key of [...keys].sort(compareText).slice(0, wanted - values.length))
      values.push([key]);
  }
  const table: ResultTable = { columns: ['key'], values: values.slice(offset, MAX_ROWS) };
  if (values.length <= MAX_ROWS) return answer(table, snapshot.damage(db));
  const cut = `An answer ends at row ${formatCount(MAX_ROWS)}. Narrow it with FROM or WHERE.`;
  return answer({ ...table, partial: true }, [...snapshot.damage(db), cut]);
}

export async function select(statement: Statement<'select'>, reading: Reading): Promise<Outcome> {
  const { name, where, limit = Infinity, offset, newest } = statement;
  const { snapshot, db, pacer, epoch } = reading;
  const summary = findMeasurement(snapshot, db, name);
  const columns = resolveColumns(summary, statement.columns);
  const warnings = [...doubtsAbout(where, summary), ...snapshot.damage(db)];
  const batches = snapshot.rows(db, name, where, pacer);

  if (statement.count) {
    const everyField = statement.columns[0] === '*';
    const counted = everyField ? columns.filter(({ tag }) => !tag) : columns;
    const named = everyField && counted.length > 0;
    const titles = named ? counted.map((column) => `count_${column.name}`) : ['count'];
    const row = [
      spellInstant({ value: 0, nanos: 0 }, epoch),
      ...(await countValues(batches, counted)),
    ];
    return answer({ name, columns: ['time', ...titles], values: offset ? [] : [row] }, warnings);
  }

  const most = formatCount(MAX_ROWS);
  if (offset >= MAX_ROWS) {
    throw new FerulaError(
      'limit',
      `OFFSET must be under ${most}. Use WHERE time > … to go further.`,
    );
  }
  const count = Math.min(offset + limit, MAX_ROWS);
  const { rows, matched } = await firstRows(batches, columns, { count, newest });
  const values = rows.slice(offset).map(({ time, cells }) => [spellInstant(time, epoch), ...cells]);
  const table: ResultTable = { name, columns: ['time', ...titlesOf(columns)], values };
  if (Math.min(matched, offset + limit) > MAX_ROWS) {
    table.partial = true;
    warnings.push(
      `An answer ends at row ${most}. Narrow it with WHERE, or export the measurement.`,
    );
  }
  return answer(table, warnings);
}
