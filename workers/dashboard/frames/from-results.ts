import {
  compareText,
  formatLabels,
  labelsKey,
  labelValue,
  METRIC_NAME,
  sortedNames,
  withoutLabels,
  type Labels,
} from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { Target } from '../dashboard';
import { checkCells, newField, toNumber, type Frame } from './frame';

/** What one query of a panel returned. The target's variables are filled in. */
export interface Answered {
  target: Target;
  series: ResultSeries[];
  /** Absent for an instant query. */
  step?: number;
}

export function toFrames(answers: readonly Answered[]): Frame[] {
  const tables = new Set(
    answers.filter(({ target }) => target.format === 'table').map(({ target }) => target.refId),
  );
  const labelNames = new Set(
    answers.flatMap(({ series }) => series.flatMap(({ labels }) => Object.keys(labels))),
  );
  return answers.flatMap(({ target, series, step }) => {
    const { refId, format } = target;
    const floats = series.filter(({ times }) => times.length > 0);
    if (floats.length === 0) return [];
    if (format === 'table')
      return [toTable(floats, refId, tables.size > 1 ? `Value #${refId}` : 'Value')];
    const nameOf = namer(target, floats, labelNames.size === 1);
    return (format === 'heatmap' ? toBuckets(floats) : floats).map(
      ({ labels, times, values }): Frame => {
        const name = labelValue(labels, METRIC_NAME) || 'Value';
        return {
          refId,
          step,
          fields: [
            newField('Time', 'time', times),
            { name, title: nameOf(labels), type: 'number', values, labels, refId },
          ],
        };
      },
    );
  });
}

function namer(
  { legend, expr, refId }: Target,
  series: readonly ResultSeries[],
  hasOneLabel: boolean,
) {
  const first = series[0].labels;
  const isShared = (name: string) =>
    series.every(({ labels }) => labelValue(labels, name) === first[name]);
  const shared =
    legend === '__auto' && series.length > 1 ? Object.keys(first).filter(isShared) : [];
  return (labels: Labels): string => {
    if (legend !== '__auto') {
      const filled = legend.replace(/\{\{([^{}]*)\}\}/g, (_, name: string) =>
        labelValue(labels, name.trim()),
      );
      if (filled.trim() !== '') return filled;
    }
    const values = Object.values(labels);
    if (values.length === 0) return expr || refId;
    return legend === '__auto' && hasOneLabel
      ? values[0]
      : formatLabels(withoutLabels(labels, shared));
  };
}

/** A row for each sample, and a column for each label. */
function toTable(series: readonly ResultSeries[], refId: string, valueName: string): Frame {
  const names = [...new Set(series.flatMap(({ labels }) => sortedNames(labels)))];
  checkCells((names.length + 2) * series.reduce((rows, { times }) => rows + times.length, 0));
  const column = (name: string) =>
    series.flatMap(({ labels, times }) =>
      new Array<string>(times.length).fill(labelValue(labels, name)),
    );
  return {
    refId,
    fields: [
      newField(
        'Time',
        'time',
        series.flatMap(({ times }) => [...times]),
      ),
      ...names.map((name) => newField(name, 'string', column(name))),
      {
        ...newField(
          valueName,
          'number',
          series.flatMap(({ values }) => [...values]),
        ),
        refId,
      },
    ],
  };
}

/** Sorts each histogram's buckets, and takes from each the one below it. */
function toBuckets(series: readonly ResultSeries[]): ResultSeries[] {
  const sorted = series
    .map((one) => ({
      one,
      key: labelsKey(withoutLabels(one.labels, ['le'])),
      bound: toNumber(labelValue(one.labels, 'le')),
    }))
    .sort((a, b) => compareText(a.key, b.key) || a.bound - b.bound);
  return sorted.map(({ one, key }, i) => {
    const below = sorted[i - 1]?.key === key ? sorted[i - 1].one : undefined;
    if (!below) return one;
    let at = 0;
    const values = one.values.map((value, point) => {
      while (below.times[at] < one.times[point]) at++;
      const own = value - (below.times[at] === one.times[point] ? below.values[at] : 0);
      return own < 1e-9 ? 0 : own;
    });
    return { ...one, values };
  });
}
