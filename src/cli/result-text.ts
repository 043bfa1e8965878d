import { formatLabels } from '../../workers/model/labels';
import { formatValue } from '../../workers/model/numbers';
import type { HistogramPoint, Result, ResultSeries } from '../../workers/model/result';
import { bucketTexts } from '../table/rows';

/** A result for people, laid out as `promtool query` lays it out. One piece for each series. */
export function* resultText({ type, series, text }: Result): Generator<string> {
  if (text) yield `string: ${pointText(text.value, text.time)}\n`;
  for (const one of series) {
    const head = type === 'scalar' ? 'scalar:' : `${formatLabels(one.labels)} =>`;
    yield `${[head, ...pointTexts(one)].join(type === 'matrix' ? '\n' : ' ')}\n`;
  }
}

function pointTexts({ times, values, histograms = [] }: ResultSeries): string[] {
  const floats = Array.from(times, (time, i) => ({ time, text: formatValue(values[i]) }));
  return [...floats, ...histograms.map((point) => ({ ...point, text: histogramText(point) }))]
    .sort((a, b) => a.time - b.time)
    .map(({ text, time }) => pointText(text, time));
}

const pointText = (value: string, time: number) => `${value} @[${time / 1000}]`;

function histogramText(point: HistogramPoint): string {
  const parts = [
    `count: ${formatValue(point.count)}`,
    `sum: ${formatValue(point.sum)}`,
    ...bucketTexts(point).map(({ interval, count }) => `${interval}: ${formatValue(count)}`),
  ];
  return `{${parts.join(', ')}}`;
}
