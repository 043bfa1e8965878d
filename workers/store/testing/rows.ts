import { Pacer } from '../../model/task';
import { ALL_TIME } from '../../model/time';

/** A batch of measurement `m` from rows like `{ tags: { a: 'x' }, time, nanos, fields: { v: 1 } }`. */
export function batchOf(rows, database = 'db') {
  const namesIn = (key) => [...new Set(rows.flatMap((row) => Object.keys(row[key] ?? {})))];
  return {
    database,
    measurement: 'm',
    tagSetCount: rows.length,
    tagSets: Uint32Array.from(rows.keys()),
    tags: namesIn('tags').map((name) => {
      const all = rows.map((row) => row.tags?.[name] ?? '');
      const values = [...new Set(['', ...all])];
      return { name, values, codes: Uint32Array.from(all, (value) => values.indexOf(value)) };
    }),
    times: Float64Array.from(rows, (row) => row.time),
    nanos: Uint32Array.from(rows, (row) => row.nanos ?? 0),
    lines: Uint32Array.from(rows.keys(), (row) => row + 1),
    fields: namesIn('fields').map((name) => {
      const having = [...rows.keys()].filter((row) => name in rows[row].fields);
      const all = having.map((row) => rows[row].fields[name]);
      const column = {
        name,
        rows: having.length < rows.length ? Uint32Array.from(having) : undefined,
      };
      return typeof all[0] === 'string'
        ? { ...column, type: 'string', texts: all, values: Float64Array.from(all.keys()) }
        : {
            ...column,
            type: 'float',
            labels: { __name__: `m_${name}` },
            values: Float64Array.from(all),
          };
    }),
  };
}

export function importRows(store, ...batches) {
  return store.write(async (tx) => {
    const writer = tx.beginImport({ kind: 'files', name: 'rows' });
    for (const rows of batches) await writer.add(batchOf(rows));
    return { id: writer.id, ...(await writer.totals()) };
  });
}

/** The matching rows of measurement `m`, in the form that `batchOf` takes. */
export async function storedRows(store, predicate) {
  const rows = [];
  for await (const batch of store.snapshot().rows('db', 'm', predicate, new Pacer())) {
    const own = Array.from(batch.times, (time, row) => {
      const tags = batch.tags.map(({ name, values, codes }) => [
        name,
        values[codes[batch.tagSets[row]]],
      ]);
      const present = Object.fromEntries(tags.filter(([, value]) => value !== ''));
      return { tags: present, time, nanos: batch.nanos?.[row] ?? 0, fields: {} };
    });
    for (const { name, values, texts, rows: having } of batch.fields) {
      values.forEach((value, i) => (own[having?.[i] ?? i].fields[name] = texts?.[value] ?? value));
    }
    rows.push(...own);
  }
  return rows;
}

export const equals = (name, value) => ({ name, literals: [value], matches: (v) => v === value });

/** Each selected series as its labels and its `[time, value]` pairs within the range. */
export async function storedSeries(store, filters = [], range = ALL_TIME) {
  const set = await store.snapshot().reader('db').select(filters, range, new Pacer());
  return Array.from({ length: set.count }, (_, series) => {
    const { times, values } = set.samples(series, true);
    const points = Array.from(times, (time, i) => [time, values[i]]);
    return {
      labels: set.labels(series),
      points: points.filter(([time]) => time >= range.start && time <= range.end),
    };
  });
}

export function schemaWith(clauses) {
  const none = { columns: [], primaryKey: [], sortKey: [], shardKey: [], textIndex: [] };
  return { ...none, shardType: 'hash', ...clauses };
}
