import { formatCount } from '../../model/counts';
import { numberFields, timeField, toNumber, type Field, type Frame } from '../frames/frame';
import { findReducer } from '../frames/reducers';
import { clamp, type Json } from '../json';
import type { GraphAxis, GraphDisplay, GraphSeries } from './display';
import { styler, type Drawing, type Styled } from './style';

/** A styled field beside its times, ascending and without the nulls. */
export interface Series extends Pick<GraphSeries, 'times' | 'values' | 'step'> {
  styled: Styled;
}

/** The first `most` numeric fields that have times. */
export function seriesOf(drawing: Drawing, most: number): Series[] {
  const style = styler(drawing);
  const all = drawing.frames.flatMap((frame) => {
    const time = timeField(frame);
    return time ? numberFields(frame).map((field) => ({ frame, field, time })) : [];
  });
  if (all.length > most)
    drawing.notes.add(
      `Drawing the first ${formatCount(most)} of ${formatCount(all.length)} series.`,
    );
  return all.slice(0, most).map(({ frame, field, time }) => ({
    styled: style(field, frame),
    ...pointsOf(frame, field, time),
  }));
}

export function pointsOf({ step = 60_000 }: Frame, field: Field, time: Field) {
  if (time.values instanceof Float64Array && field.values instanceof Float64Array) {
    return { step, times: time.values, values: field.values };
  }
  const rows = [...field.values.keys()]
    .filter((row) => field.values[row] !== null && time.values[row] !== null)
    .sort((a, b) => toNumber(time.values[a]) - toNumber(time.values[b]));
  const [times, values] = [time, field].map((one) =>
    Float64Array.from(rows, (row) => toNumber(one.values[row])),
  );
  return { step, times, values };
}

const MOST_SERIES = 500;
const MOST_AXES = 4;

export function toGraph(drawing: Drawing): GraphDisplay | undefined {
  const { options, clock } = drawing;
  const all = seriesOf(drawing, MOST_SERIES);
  if (!all.some(({ values }) => values.some(Number.isFinite))) {
    if (all.length > 0)
      drawing.notes.add('Every value is NaN or infinite, so there is nothing to draw.');
    return undefined;
  }
  const reducers = options
    .texts('legend.calcs')
    .slice(0, 10)
    .flatMap((id) => findReducer(id) ?? []);
  const axes = new Map<string, GraphAxis>();

  const series = all.map((one): GraphSeries => {
    const { styled, step } = one;
    const custom = styled.config.at('custom');
    const draw = oneOf(
      custom.text('drawStyle'),
      drawing.panel.drawnAs === 'barchart' ? ['bars'] : ['line', 'bars', 'points'],
    );
    const stacking = custom.text('stacking.mode') || options.text('stacking');
    const points = custom.flag('gapsAreZero') ? withZeros(one) : one;
    return {
      times: points.times,
      values: points.values,
      step,
      name: styled.name,
      labels: styled.field.labels ?? {},
      color: styled.show(one.values.findLast(Number.isFinite) ?? null).color ?? 0,
      format: styled.format,
      axis: placeOnAxis(axes, styled, stacking === 'percent'),
      draw,
      curve: oneOf(custom.text('lineInterpolation'), [
        'linear',
        'smooth',
        'stepBefore',
        'stepAfter',
      ]),
      width: clamp(custom.number('lineWidth') ?? 1, 0, 4),
      fill: clamp((custom.number('fillOpacity') ?? (draw === 'bars' ? 80 : 0)) / 100, 0, 1),
      dashed: /dash|dot/.test(custom.text('lineStyle.fill')),
      hasPoints: custom.text('showPoints') === 'always',
      joins: custom.number('spanNulls') ?? (custom.flag('spanNulls') ? Infinity : 0),
      stack: /normal|percent/.test(stacking)
        ? { group: custom.text('stacking.group') || 'A', isPercent: stacking === 'percent' }
        : undefined,
      isNegated: custom.text('transform') === 'negative-Y',
      isListed: !custom.flag('hideFrom.legend'),
      isDrawn: !custom.flag('hideFrom.viz') && !custom.flag('hideFrom.graph'),
      cells: reducers.map(({ reduce, isUnitless }) => {
        const cell = reduce(points.values);
        const { text, suffix } = styled.show(cell, isUnitless ? { unit: '' } : undefined);
        return { value: toNumber(cell), text: text + suffix };
      }),
    };
  });

  // "Hide all but this one" was saved for a series that this data may lack.
  if (!series.some(({ isDrawn }) => isDrawn)) for (const one of series) one.isDrawn = true;
  const { styled } = all[0];
  const marks = styled.config.text('custom.thresholdsStyle.mode');
  return {
    kind: 'graph',
    series,
    axes: [...axes.values()],
    clock,
    thresholds: {
      steps: styled.scale().thresholds,
      lines: /line|dashed/.test(marks),
      areas: marks.includes('area'),
    },
    legend: legendOf(
      options.at('legend'),
      reducers.map(({ title }) => title),
    ),
  };
}

/** The first choice is the default. */
const oneOf = <const T extends string>(text: string, choices: T[]) =>
  choices.find((choice) => choice === text) ?? choices[0];

/** Each unit has an axis of its own: the first on the left, and the others on the right. */
function placeOnAxis(
  axes: Map<string, GraphAxis>,
  { config, format }: Styled,
  isPercent: boolean,
): number {
  const unit = isPercent ? 'percentunit' : format.unit;
  const placement = oneOf(config.text('custom.axisPlacement'), ['auto', 'left', 'right', 'hidden']);
  const isLog = config.text('custom.scaleDistribution.type') === 'log';
  const [min, max] = isPercent ? [undefined, 1] : [config.number('min'), config.number('max')];
  const key = JSON.stringify([unit, placement === 'auto' ? 'left' : placement, isLog, min, max]);
  if (!axes.has(key) && axes.size < MOST_AXES) {
    const isLeftTaken = [...axes.values()].some(({ side }) => side === 'left');
    const side = placement === 'auto' ? (isLeftTaken ? 'right' : 'left') : placement;
    const reaches = ['axisSoftMin', 'axisSoftMax'].flatMap(
      (name) => config.number(`custom.${name}`) ?? [],
    );
    axes.set(key, { unit, side, label: config.text('custom.axisLabel'), isLog, min, max, reaches });
  }
  return Math.max(0, [...axes.keys()].indexOf(key));
}

/** Fills the gaps between the first point and the last. */
function withZeros({ times, values, step }: Series) {
  const length = Math.round((times[times.length - 1] - times[0]) / step) + 1;
  if (!(length > times.length && length <= 11_000)) return { times, values };
  const filled = new Float64Array(length);
  times.forEach((time, i) => (filled[Math.round((time - times[0]) / step)] = values[i]));
  return { times: filled.map((_, i) => times[0] + i * step), values: filled };
}

function legendOf(legend: Json, titles: string[]): GraphDisplay['legend'] {
  if (!legend.flag('showLegend', true) || legend.text('displayMode') === 'hidden') return undefined;
  const sortBy = legend.text('sortBy');
  const column = titles.indexOf(findReducer(sortBy)?.title ?? sortBy);
  return {
    isTable: legend.text('displayMode') === 'table',
    isBeside: legend.text('placement') === 'right',
    columns: titles.map((title) => title.replace(' *', '')),
    sort: column < 0 ? undefined : { column, descending: legend.flag('sortDesc') },
  };
}
