import { labelValue, METRIC_NAME } from '../../model/labels';
import { Unsupported, type Panel } from '../dashboard';
import { Json, lookUp } from '../json';
import { patternOf } from '../pattern';
import { calculateField, groupBy, groupingToMatrix, groupsOf, reduce } from './calculate';
import { concatenate, join, labelColumns, merge, seriesToRows } from './combine';
import {
  checkCells,
  compareCells,
  findField,
  isNamed,
  newField,
  rowCount,
  takeRows,
  toNumber,
  type Cell,
  type Field,
  type Frame,
} from './frame';

type Transformation = (frames: Frame[], options: Json) => Frame[];

const each =
  (change: (frame: Frame, options: Json) => Frame | Frame[]): Transformation =>
  (frames, options) =>
    frames.flatMap((frame) => change(frame, options));

const onFields = (change: (fields: Field[], options: Json) => Field[]) =>
  each((frame, options) => ({ ...frame, fields: change(frame.fields, options) }));

const rowsOf = (frame: Frame) => Array.from({ length: rowCount(frame) }, (_, row) => row);

function organize(fields: Field[], options: Json): Field[] {
  const of = (setting: string, field: Field) => options.at(setting).key(field.title);
  const includesSome = options.entries('includeByName').some(([, on]) => on.flag());
  const place = (field: Field) => of('indexByName', field).number() ?? Number.MAX_SAFE_INTEGER;
  const isExcluded = (field: Field) =>
    of('excludeByName', field).flag('', options.at('excludeByName').key(field.name).flag());
  return fields
    .filter((field) => (!includesSome || of('includeByName', field).flag()) && !isExcluded(field))
    .sort((a, b) => place(a) - place(b))
    .map((field) => ({ ...field, title: of('renameByName', field).text() || field.title }));
}

function filterFieldsByName(fields: Field[], options: Json): Field[] {
  /** Undefined when the side names nothing. */
  const picks = (side: string, field: Field) => {
    const [names, pattern] = [options.texts(`${side}.names`), options.text(`${side}.pattern`)];
    if (names.length === 0 && !pattern) return undefined;
    return (
      names.some((name) => isNamed(field, name)) ||
      (!!pattern && patternOf(pattern).test(field.title))
    );
  };
  return fields.filter((field) => (picks('include', field) ?? true) && !picks('exclude', field));
}

function sortBy(frame: Frame, options: Json): Frame {
  const [by] = options.list('sort');
  const values = by && findField(frame, by.text('field'))?.values;
  if (!values) return frame;
  const sign = by.flag('desc') ? -1 : 1;
  return takeRows(
    frame,
    rowsOf(frame).sort((a, b) => sign * compareCells(values[a], values[b])),
  );
}

function labelsToFields(frame: Frame, options: Json): Frame {
  const valueLabel = options.text('valueLabel');
  const isKept = ({ name }: Field) =>
    name !== valueLabel &&
    (!options.isList('keepLabels') || options.texts('keepLabels').includes(name));
  const labelled = frame.fields.filter(({ labels }) => labels);
  const columns = labelColumns(labelled.slice(0, 1)).filter(isKept);
  if (options.text('mode') === 'rows') {
    const [names, values] = [
      columns.map(({ name }) => name),
      columns.map((column) => column.values[0]),
    ];
    return {
      refId: frame.refId,
      fields: [newField('label', 'string', names), newField('value', 'string', values)],
    };
  }
  checkCells(columns.length * rowCount(frame));
  const own = frame.fields.map(({ labels, ...field }) => {
    if (!labels) return field;
    const name = labelValue(labels, valueLabel) || labelValue(labels, METRIC_NAME) || field.name;
    return { ...field, name, title: name };
  });
  const repeated = columns.map((column) => ({
    ...column,
    values: new Array<Cell>(rowCount(frame)).fill(column.values[0]),
  }));
  return { ...frame, fields: [...own, ...repeated] };
}

const ROW_TESTS: Record<string, (cell: Cell, options: Json) => boolean> = {
  isNull: (cell) => cell === null,
  isNotNull: (cell) => cell !== null,
  equal: (cell, options) => String(cell) === options.text('value'),
  notEqual: (cell, options) => String(cell) !== options.text('value'),
  greater: (cell, options) => toNumber(cell) > toNumber(options.text('value')),
  greaterOrEqual: (cell, options) => toNumber(cell) >= toNumber(options.text('value')),
  lower: (cell, options) => toNumber(cell) < toNumber(options.text('value')),
  lowerOrEqual: (cell, options) => toNumber(cell) <= toNumber(options.text('value')),
  range: (cell, options) =>
    toNumber(cell) > toNumber(options.text('from')) &&
    toNumber(cell) < toNumber(options.text('to')),
  regex: (cell, options) => patternOf(options.text('value'), false).test(String(cell ?? '')),
  substring: (cell, options) =>
    String(cell ?? '')
      .toLowerCase()
      .includes(options.text('value').toLowerCase()),
  notSubstring: (cell, options) => !ROW_TESTS.substring(cell, options),
};

function filterByValue(frame: Frame, options: Json): Frame {
  const tests = options.list('filters').flatMap((filter) => {
    const test = lookUp(ROW_TESTS, filter.text('config.id'));
    if (!test) throw new Unsupported('filter', filter.text('config.id'));
    const field = findField(frame, filter.text('fieldName'));
    return field ? [(row: number) => test(field.values[row], filter.at('config.options'))] : [];
  });
  if (tests.length === 0) return frame;
  const matches = (row: number) =>
    tests[options.text('match') === 'all' ? 'every' : 'some']((test) => test(row));
  return takeRows(
    frame,
    rowsOf(frame).filter((row) => matches(row) !== (options.text('type') === 'exclude')),
  );
}

function convertFieldType(fields: Field[], options: Json): Field[] {
  return fields.map((field) => {
    const conversion = options
      .list('conversions')
      .findLast((one) => isNamed(field, one.text('targetField')));
    const type = conversion?.text('destinationType');
    if (type !== 'number' && type !== 'time' && type !== 'string') return field;
    const convert = (cell: Cell) => {
      if (cell === null || type === 'string') return cell === null ? null : String(cell);
      return (
        [toNumber(cell), type === 'time' ? Date.parse(String(cell)) : NaN].find(
          (value) => !Number.isNaN(value),
        ) ?? null
      );
    };
    return { ...field, type, values: [...field.values].map(convert) };
  });
}

/** A frame for each distinct value of some columns, whose numbers are named for it. */
function partitionByValues(frame: Frame, options: Json): Frame[] {
  const keys = options.texts('fields').flatMap((name) => findField(frame, name) ?? []);
  if (keys.length === 0) return [frame];
  const rest = {
    ...frame,
    fields: frame.fields.filter((field) => options.flag('keepFields') || !keys.includes(field)),
  };
  return groupsOf(frame, keys).map((rows) => {
    const prefix = keys.map(({ values }) => values[rows[0]]).join(' ');
    const part = takeRows(rest, rows);
    return {
      ...part,
      fields: part.fields.map((field) =>
        field.type === 'number' ? { ...field, title: `${prefix} ${field.title}` } : field,
      ),
    };
  });
}

const TRANSFORMATIONS: Record<string, Transformation> = {
  merge,
  joinByField: join,
  seriesToColumns: join,
  concatenate,
  seriesToRows,
  reduce,
  calculateField,
  organize: onFields(organize),
  filterFieldsByName: onFields(filterFieldsByName),
  convertFieldType: onFields(convertFieldType),
  renameByRegex: onFields((fields, options) =>
    fields.map((field) => ({
      ...field,
      title: patternOf(options.text('regex')).replace(field.title, options.text('renamePattern')),
    })),
  ),
  sortBy: each(sortBy),
  groupBy: each(groupBy),
  groupingToMatrix: each(groupingToMatrix),
  labelsToFields: each(labelsToFields),
  filterByValue: each(filterByValue),
  partitionByValues: each(partitionByValues),
  limit: each((frame, options) =>
    takeRows(frame, rowsOf(frame).slice(0, options.number('limitField') ?? 10)),
  ),
  filterByRefId: (frames, options) =>
    frames.filter(
      ({ refId }) => !options.text('include') || patternOf(options.text('include')).test(refId),
    ),
};

/** Throws `Unsupported` at once, so that no query need run for nothing. */
export function transformer(steps: Panel['transformations']): (frames: Frame[]) => Frame[] {
  const known = steps.map((step) => {
    const run = lookUp(TRANSFORMATIONS, step.id);
    if (!run) throw new Unsupported('transformation', step.id);
    return { run, options: new Json(step.options), only: new Json(step.filter).text('options') };
  });
  return (input) =>
    known.reduce((frames, { run, options, only }) => {
      const isTaken = ({ refId }: Frame) => !only || patternOf(only).test(refId);
      const output = [
        ...run(frames.filter(isTaken), options),
        ...frames.filter((frame) => !isTaken(frame)),
      ];
      return output.filter(({ fields }) => fields.length > 0);
    }, input);
}
