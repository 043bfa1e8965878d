import { labelValue, METRIC_NAME, sortedNames } from '../../model/labels';
import type { Json } from '../json';
import {
  checkCells,
  compareCells,
  findField,
  newField,
  numberFields,
  rowCount,
  timeField,
  type Cell,
  type Field,
  type Frame,
} from './frame';

/** The transformations that make one frame of many. */

const keyOf = (cells: Cell[]) => JSON.stringify(cells);

function fromRows(refId: string, columns: Field[], rows: (Cell | undefined)[][]): Frame {
  checkCells(columns.length * rows.length);
  return {
    refId,
    fields: columns.map((field, i) => ({ ...field, values: rows.map((row) => row[i] ?? null) })),
  };
}

/** Rows combine when they agree in all the columns that every frame has, and conflict in no other. */
export function merge(frames: Frame[]): Frame[] {
  const columns = new Map<string, { field: Field; index: number; frames: number }>();
  const places = frames.map(({ fields }) =>
    fields.map((field) => {
      const column = columns.get(field.title) ?? { field, index: columns.size, frames: 0 };
      columns.set(field.title, column);
      column.frames++;
      return column.index;
    }),
  );
  const keys = [...columns.values()].filter((column) => column.frames >= frames.length);
  if (frames.length < 2 || keys.length === 0) return frames;

  const rows: (Cell | undefined)[][] = [];
  const byKey = new Map<string, (Cell | undefined)[][]>();
  let work = 0;
  frames.forEach((frame, f) => {
    const { fields } = frame;
    const keyFields = keys.map(({ index }) => fields[places[f].indexOf(index)]);
    const added: [string, (Cell | undefined)[]][] = [];
    for (let row = 0; row < rowCount(frame); row++) {
      const key = keyOf(keyFields.map(({ values }) => values[row]));
      const earlier = byKey.get(key) ?? [];
      checkCells((work += (earlier.length + 1) * fields.length));
      const agrees = (other: (Cell | undefined)[]) =>
        fields.every(({ values }, i) => Object.is(other[places[f][i]] ?? values[row], values[row]));
      const into = earlier.filter(agrees);
      if (into.length === 0) added.push([key, (into[0] = [])]);
      for (const cells of into)
        fields.forEach(({ values }, i) => (cells[places[f][i]] = values[row]));
    }
    for (const [key, cells] of added) {
      rows.push(cells);
      if (!byKey.get(key)?.push(cells)) byKey.set(key, [cells]);
    }
  });
  const merged = fromRows(
    frames[0].refId,
    [...columns.values()].map(({ field }) => field),
    rows,
  );
  return [{ ...merged, step: frames[0].step }];
}

/** Of a frame's rows with one key, the last counts. */
export function join(frames: Frame[], options: Json): Frame[] {
  const name = options.text('byField');
  const keyed = frames.flatMap((frame) => {
    const key = name ? findField(frame, name) : timeField(frame);
    return key
      ? [{ frame, key, rows: new Map([...key.values].map((cell, row) => [cell, row])) }]
      : [];
  });
  if (frames.length < 2 || keyed.length === 0) return frames;
  const keys = [...new Set(keyed.flatMap(({ rows }) => [...rows.keys()]))]
    .filter((cell) => options.text('mode') !== 'inner' || keyed.every(({ rows }) => rows.has(cell)))
    .sort(compareCells);
  checkCells(keys.length * keyed.reduce((count, { frame }) => count + frame.fields.length - 1, 1));
  const fields = keyed.flatMap(({ frame, key, rows }) =>
    frame.fields
      .filter((field) => field !== key)
      .map((field) => ({
        ...field,
        values: keys.map((cell) => field.values[rows.get(cell) ?? -1] ?? null),
      })),
  );
  const { frame, key } = keyed[0];
  return [{ ...frame, fields: [{ ...key, values: keys }, ...numbered(fields)] }];
}

/** Names that repeat become `job 1` and `job 2`. */
function numbered(fields: Field[]): Field[] {
  const totals = new Map<string, number>();
  const counts = fields.map(({ title }) =>
    totals.set(title, (totals.get(title) ?? 0) + 1).get(title),
  );
  return fields.map((field, i) =>
    totals.get(field.title) === 1 ? field : { ...field, title: `${field.title} ${counts[i]}` },
  );
}

export function concatenate(frames: Frame[]): Frame[] {
  const fields = frames.flatMap((frame) => frame.fields);
  const length = frames.reduce((most, frame) => Math.max(most, rowCount(frame)), 0);
  checkCells(length * fields.length);
  const padded = fields.map((field) => ({
    ...field,
    values: Array.from({ length }, (_, row) => field.values[row] ?? null),
  }));
  return frames.slice(0, 1).map(({ refId }) => ({ refId, fields: numbered(padded) }));
}

/** A row for each sample, the newest first. */
export function seriesToRows(frames: Frame[]): Frame[] {
  checkCells(
    frames.reduce((cells, frame) => cells + 3 * rowCount(frame) * numberFields(frame).length, 0),
  );
  const rows = frames.flatMap((frame) =>
    numberFields(frame).flatMap(({ title, values }) =>
      [...(timeField(frame)?.values ?? [])].map((time, row) => [time, title, values[row]]),
    ),
  );
  const columns = [
    newField('Time', 'time', []),
    newField('Metric', 'string', []),
    newField('Value', 'number', []),
  ];
  return frames.slice(0, 1).map(({ refId }) =>
    fromRows(
      refId,
      columns,
      rows.sort((a, b) => compareCells(b[0], a[0])),
    ),
  );
}

/** A text column for each label of the fields, with a row for each field. */
export function labelColumns(fields: readonly Field[]): Field[] {
  const names = new Set(fields.flatMap(({ labels = {} }) => sortedNames(labels)));
  names.delete(METRIC_NAME);
  return [...names].map((name) =>
    newField(
      name,
      'string',
      fields.map(({ labels = {} }) => labelValue(labels, name)),
    ),
  );
}
