import { Unsupported } from '../dashboard';
import { Json, lookUp } from '../json';
import { join, labelColumns } from './combine';
import {
  checkCells,
  findField,
  isNamed,
  newField,
  numberFields,
  rowCount,
  takeRows,
  timeField,
  toNumber,
  type Cell,
  type Field,
  type Frame,
} from './frame';
import { reducerOf } from './reducers';

/** The transformations that work out new numbers. */

const fieldOf = (name: string, cells: Cell[]) =>
  newField(name, cells.some((cell) => typeof cell === 'string') ? 'string' : 'number', cells);

export function reduce(frames: Frame[], options: Json): Frame[] {
  const reducers = options.texts('reducers').map(reducerOf);
  const kept = ({ fields }: Frame) => fields.filter(({ type }) => type !== 'time');
  if (reducers.length === 0 || frames.length === 0) return frames;
  if (options.text('mode') === 'reduceFields') {
    return frames.map((frame) => ({
      refId: frame.refId,
      fields: kept(frame).map((field) => ({
        ...field,
        values: reducers.map(({ reduce }) => reduce(field.values)),
      })),
    }));
  }
  const series = frames.flatMap(kept);
  checkCells(series.length * reducers.length);
  const fields = [
    newField(
      'Field',
      'string',
      series.map(({ title }) => title),
    ),
    ...(options.flag('labelsToFields') ? labelColumns(series) : []),
    ...reducers.map(({ title, reduce }) =>
      fieldOf(
        title,
        series.map(({ values }) => reduce(values)),
      ),
    ),
  ];
  return [{ refId: frames[0].refId, fields }];
}

/** The rows of each distinct combination of the fields' values. */
export function groupsOf(frame: Frame, keys: readonly Field[]): number[][] {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < rowCount(frame); row++) {
    const key = JSON.stringify(keys.map(({ values }) => values[row]));
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function groupBy(frame: Frame, options: Json): Frame {
  const settingOf = (field: Field) => options.at('fields').key(field.title);
  const withOperation = (name: string) =>
    frame.fields.filter((field) => settingOf(field).text('operation') === name);
  const keys = withOperation('groupby');
  if (keys.length === 0) return frame;
  const groups = groupsOf(frame, keys);
  const aggregates = withOperation('aggregate').flatMap((field) =>
    [...new Set(settingOf(field).texts('aggregations'))].map((id) => {
      const cells = groups.map((rows) =>
        reducerOf(id).reduce(rows.map((row) => field.values[row])),
      );
      const aggregate = fieldOf(`${field.title} (${id})`, cells);
      return field.type === 'time' && !reducerOf(id).isUnitless
        ? { ...aggregate, type: field.type }
        : aggregate;
    }),
  );
  const { fields } = takeRows(
    { ...frame, fields: keys },
    groups.map(([first]) => first),
  );
  return { refId: frame.refId, fields: [...fields, ...aggregates] };
}

export function groupingToMatrix(frame: Frame, options: Json): Frame {
  const [column, row, value] = [
    options.text('columnField') || 'Time',
    options.text('rowField') || 'Time',
    options.text('valueField') || 'Value',
  ].map((name) => findField(frame, name));
  if (!column || !row || !value) return frame;
  const rows = new Map([...new Set(row.values)].map((cell, i) => [cell, i]));
  const columns = groupsOf(frame, [column]);
  checkCells(rows.size * columns.length);
  const fields = columns.map((members) => {
    const cells = new Array<Cell>(rows.size).fill(options.text('emptyValue') === 'zero' ? 0 : null);
    for (const member of members) cells[rows.get(row.values[member]) ?? 0] = value.values[member];
    return newField(String(column.values[members[0]]), value.type, cells);
  });
  return {
    refId: frame.refId,
    fields: [newField(`${row.title}\\${column.title}`, row.type, [...rows.keys()]), ...fields],
  };
}

export const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export const FUNCTIONS: Record<string, (value: number) => number> = {
  abs: Math.abs,
  exp: Math.exp,
  ln: Math.log,
  round: Math.round,
  floor: Math.floor,
  ceil: Math.ceil,
};

/** A new column's name and cells, or nothing when the frame lacks what it is made from. */
type Calculation = (frame: Frame, options: Json) => [string, (row: number) => Cell] | undefined;

/** A column by its name, or a number. */
function operandOf(frame: Frame, json: Json): [string, (row: number) => number] | undefined {
  const name = json.text() || json.text('fixed') || json.text('matcher.options');
  const field = findField(frame, name);
  if (field) return [name, (row) => toNumber(field.values[row])];
  return Number.isNaN(toNumber(name)) ? undefined : [name, () => Number(name)];
}

const CALCULATIONS: Record<string, Calculation> = {
  binary(frame, options) {
    const [left, right] = ['left', 'right'].map((side) =>
      operandOf(frame, options.at(`binary.${side}`)),
    );
    const sign = options.text('binary.operator') || '+';
    const operate = lookUp(OPERATORS, sign);
    if (!operate) throw new Unsupported('operator', sign);
    return (
      left &&
      right && [`${left[0]} ${sign} ${right[0]}`, (row) => operate(left[1](row), right[1](row))]
    );
  },
  unary(frame, options) {
    const name = options.text('unary.operator') || 'abs';
    const [operand, operate] = [
      operandOf(frame, options.at('unary.fieldName')),
      lookUp(FUNCTIONS, name),
    ];
    if (!operate) throw new Unsupported('operator', name);
    return operand && [`${name}(${operand[0]})`, (row) => operate(operand[1](row))];
  },
  reduceRow(frame, options) {
    const names = options.texts('reduce.include');
    const fields = numberFields(frame).filter(
      (field) => names.length === 0 || names.some((name) => isNamed(field, name)),
    );
    const { title, reduce } = reducerOf(options.text('reduce.reducer') || 'sum');
    return [title, (row) => reduce(fields.map(({ values }) => values[row]))];
  },
  index: () => ['Row', (row) => row],
};

/** Series are joined on time first, so that one can be worked out from others. */
export function calculateField(frames: Frame[], options: Json): Frame[] {
  const mode = options.text('mode') || 'reduceRow';
  const calculate = lookUp(CALCULATIONS, mode);
  if (!calculate) throw new Unsupported('mode of calculateField', mode);
  const areSeries = frames.every((frame) => timeField(frame) && frame.fields.length === 2);
  return (areSeries ? join(frames, new Json({})) : frames).map((frame) => {
    const [name, cellAt] = calculate(frame, options) ?? [];
    if (!name || !cellAt) return frame;
    const cells = Array.from({ length: rowCount(frame) }, (_, row) => cellAt(row));
    const kept = frame.fields.filter(
      ({ type }) => type === 'time' || !options.flag('replaceFields'),
    );
    return { ...frame, fields: [...kept, fieldOf(options.text('alias') || name, cells)] };
  });
}
