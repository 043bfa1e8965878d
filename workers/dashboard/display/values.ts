import { formatCount } from '../../model/counts';
import {
  newField,
  rowCount,
  timeField,
  toNumber,
  type Cell,
  type Field,
  type Frame,
} from '../frames/frame';
import { reducerOf } from '../frames/reducers';
import { clamp } from '../json';
import { patternOf } from '../pattern';
import type { ShownValue, ValuesDisplay } from './display';
import { pointsOf } from './graph';
import { styler, type Drawing, type Styled } from './style';

const MOST_VALUES = 200;

/** Stats, gauges, bars and pies: one value for each field and calculation, or for each row. */
export function toValues(kind: ValuesDisplay['kind'], drawing: Drawing): ValuesDisplay | undefined {
  const { options, notes, panel } = drawing;
  const style = styler(drawing);
  const wanted = options.text('reduceOptions.fields');
  const isPicked = ({ title, name, type }: Field) =>
    wanted
      ? title === wanted || name === wanted || patternOf(wanted).test(title)
      : type === 'number';
  const fields = drawing.frames.flatMap((frame) =>
    frame.fields.filter(isPicked).map((field) => ({ field, frame })),
  );
  const styled = fields.slice(0, MOST_VALUES).map(({ field, frame }) => style(field, frame));
  const byRow = options.flag('reduceOptions.values') || panel.drawnAs === 'barchart';
  const values = byRow ? ofRows(styled, drawing) : ofFields(styled, kind, drawing);
  if (fields.length > MOST_VALUES || values.length > MOST_VALUES)
    notes.add(`Showing the first ${formatCount(MOST_VALUES)} values.`);

  if (drawing.frames.length === 0 && kind === 'stat') {
    const field = newField('Value', 'number', []);
    const nothing = valueOf(style(field, { refId: '', fields: [field] }), null, '');
    if (nothing.text !== '') values.push(nothing);
  }
  if (wanted && fields.length === 0 && drawing.frames.length > 0)
    notes.add(`No field of the result matches ${wanted.slice(0, 100)}.`);
  if (values.length === 0) return undefined;
  const textMode = options.text('textMode');
  const colorMode = options.text('colorMode');
  const orientation = options.text('orientation');
  return {
    kind,
    values: values.slice(0, MOST_VALUES),
    showsName:
      /^(name|value_and_name)$/.test(textMode) ||
      (!/^(value|none)$/.test(textMode) &&
        (values.length > 1 ||
          kind === 'pie' ||
          styled.some(({ config }) => config.text('displayName')))),
    showsValue: !/^(name|none)$/.test(textMode),
    colors:
      colorMode === 'none' ? 'none' : colorMode.startsWith('background') ? 'background' : 'value',
    isVertical: /^(vertical|horizontal)$/.test(orientation)
      ? orientation === 'vertical'
      : undefined,
    isDonut: options.text('pieType') === 'donut',
  };
}

function valueOf(styled: Styled, cell: Cell, name: string, shown = styled.show(cell)): ShownValue {
  const { min, max, thresholds } = styled.scale();
  const [prefix, postfix] = ['prefix', 'postfix'].map((key) =>
    cell === null ? '' : styled.config.text(`custom.${key}`),
  );
  const bands = styled.isColoredByValue() && max > min ? thresholds : [];
  return {
    ...shown,
    text: prefix + shown.text,
    suffix: shown.suffix + postfix,
    name,
    value: toNumber(cell),
    bands: bands.map(({ value, color }) => ({
      value: clamp((value - min) / (max - min), 0, 1),
      color,
    })),
  };
}

function ofFields(
  fields: Styled[],
  kind: ValuesDisplay['kind'],
  { options }: Drawing,
): ShownValue[] {
  const ids = options.isList('reduceOptions.calcs')
    ? options.texts('reduceOptions.calcs')
    : ['lastNotNull'];
  const reducers = (ids.length > 0 ? ids.slice(0, 10) : ['last']).map(reducerOf);
  const hasTrend = kind === 'stat' && options.text('graphMode') !== 'none';
  return fields.flatMap((styled) => {
    const { field, frame } = styled;
    const time = timeField(frame);
    const isSeries = time && frame.step && field.type === 'number' && rowCount(frame) > 1;
    const trend = hasTrend && isSeries ? pointsOf(frame, field, time) : undefined;
    return reducers.map(({ title, reduce }) => ({
      ...valueOf(
        styled,
        reduce(field.values),
        reducers.length > 1 ? `${styled.name} ${title}` : styled.name,
      ),
      trend,
    }));
  });
}

/** A row is named by its text columns. */
function ofRows(fields: Styled[], { options, panel, notes }: Drawing): ShownValue[] {
  const limit = clamp(
    options.number('reduceOptions.limit') || (panel.drawnAs === 'barchart' ? MOST_VALUES : 25),
    1,
    MOST_VALUES,
  );
  const values: ShownValue[] = [];
  const textsOf = (frame: Frame, own: Field) =>
    frame.fields.filter((field) => field.type === 'string' && field !== own);
  for (const styled of fields) {
    const { field, frame } = styled;
    const texts = textsOf(frame, field);
    for (let row = 0; row < rowCount(frame); row++) {
      if (values.length >= limit) return notes.add(`Showing the first ${limit} values.`) && values;
      const parts = [
        ...texts.map((text) => text.values[row]),
        (fields.length > 1 || texts.length === 0) && styled.name,
      ];
      const cell = field.values[row];
      values.push(
        valueOf(
          styled,
          cell,
          parts.filter(Boolean).join(' '),
          styled.show(cell, undefined, values.length),
        ),
      );
    }
  }
  return values;
}
