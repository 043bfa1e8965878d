import { labelValue } from '../../model/labels';
import { toNumber } from '../frames/frame';
import type { HeatmapDisplay, StatesDisplay, ValuesDisplay } from './display';
import { seriesOf, type Series } from './graph';
import { extentOf, type Drawing } from './style';
import { scalesOf, spellNumber } from './units';

/** The panels that colour or count the samples of series: heatmaps, histograms and states. */

const MOST_SERIES = 5000;
const MOST_ROWS = 200;
const BUCKETS = 16;
/** A computed heatmap gathers steps into about this many columns, so that cells have counts. */
const COLUMNS = 60;

/** Equal buckets that hold every value, and are round in the unit. */
function bucketsOf(series: Series[], unit: string) {
  const { min, max } = extentOf(series);
  const rough = max / BUCKETS - min / BUCKETS || Math.abs(max) / BUCKETS || 1;
  const multiple = scalesOf(unit).scales.findLast(([least]) => least <= rough)?.[0] ?? 1;
  const power = multiple * 10 ** Math.floor(Math.log10(rough / multiple));
  const size = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(min / size);
  const count = Math.min(2 * BUCKETS, Math.floor(max / size) - first + 1 || 1);
  return {
    edges: Array.from({ length: count + 1 }, (_, i) => (first + i) * size),
    indexOf: (value: number) => Math.min(count - 1, Math.floor(value / size) - first || 0),
  };
}

export function toHeatmap(drawing: Drawing): HeatmapDisplay | undefined {
  const { options, clock, notes } = drawing;
  const series = seriesOf(drawing, MOST_SERIES).filter(({ times }) => times.length > 0);
  if (series.length === 0) return undefined;
  const format = { unit: options.text('yAxis.unit'), decimals: options.number('yAxis.decimals') };
  const spell = (edge: number) => spellNumber(edge, format, clock).join('');
  const { min: first, max: last } = extentOf(series.map(({ times }) => ({ values: times })));
  const isComputed = options.flag('calculate');
  const each = series[0].step;
  const gathered = Math.ceil(((last - first) / each + 1) / (isComputed ? COLUMNS : 11_000));
  const step = each * gathered;
  const columnOf = (time: number) => Math.floor((time - first) / step);
  const newRow = () => new Float64Array(columnOf(last) + 1);
  const done = (rows: Float64Array[], labels: string[]): HeatmapDisplay => {
    const { max } = extentOf(rows.map((values) => ({ values })));
    return { kind: 'heatmap', start: first + (step - each) / 2, step, rows, labels, max };
  };

  if (isComputed) {
    const { edges, indexOf } = bucketsOf(series, format.unit);
    const rows = edges.slice(1).map(newRow);
    for (const { times, values } of series) {
      values.forEach(
        (value, i) => Number.isFinite(value) && rows[indexOf(value)][columnOf(times[i])]++,
      );
    }
    return done(rows, edges.map(spell));
  }

  const byName = new Map<string, Float64Array>();
  for (const { styled, times, values } of series) {
    const name = labelValue(styled.field.labels ?? {}, 'le') || styled.name;
    const row = byName.get(name) ?? (byName.size < MOST_ROWS ? newRow() : undefined);
    if (!row) notes.add(`Drawing the first ${MOST_ROWS} rows.`);
    else values.forEach((value, i) => (row[columnOf(times[i])] += value || 0));
    if (row) byName.set(name, row);
  }
  const named = [...byName];
  if (named.some(([name]) => Number.isNaN(toNumber(name))))
    return done([...byName.values()], [...byName.keys()]);
  named.sort(([a], [b]) => toNumber(a) - toNumber(b));
  const bounds = named.map(([name]) => toNumber(name));
  return done(
    named.map(([, row]) => row),
    [bounds[0] > 0 ? 0 : -Infinity, ...bounds].map(spell),
  );
}

/** How many samples fall in each bucket. Series with an `le` are buckets already. */
export function toHistogram(drawing: Drawing): ValuesDisplay | undefined {
  const series = seriesOf(drawing, MOST_SERIES);
  if (series.length === 0) return undefined;
  const { format } = series[0].styled;
  const spell = (edge: number) => spellNumber(edge, format, drawing.clock).join('');
  const boundOf = ({ styled }: Series) => labelValue(styled.field.labels ?? {}, 'le');
  let bars = series
    .slice(0, MOST_ROWS)
    .map((one) => ({ name: `≤ ${spell(toNumber(boundOf(one)))}`, value: one.values.at(-1) ?? 0 }));
  if (!series.every(boundOf)) {
    const { edges, indexOf } = bucketsOf(series, format.unit);
    bars = edges.slice(1).map((edge) => ({ name: `< ${spell(edge)}`, value: 0 }));
    for (const { values } of series)
      for (const value of values) if (Number.isFinite(value)) bars[indexOf(value)].value++;
  }
  const { max } = extentOf([{ values: bars.map(({ value }) => value) }]);
  const values = bars.map((bar) => {
    const [text, suffix] = spellNumber(bar.value, { unit: 'short' }, drawing.clock);
    return { ...bar, text, suffix, color: 0, fraction: bar.value / max || 0, bands: [] };
  });
  return {
    kind: 'bars',
    values,
    showsName: true,
    showsValue: true,
    colors: 'value',
    isVertical: true,
    isDonut: false,
  };
}

/** Neighbouring samples that look the same are one span. */
export function toStates(drawing: Drawing): StatesDisplay | undefined {
  const series = seriesOf(drawing, 60);
  // Here a colour from the palette tells the value, and not the series.
  const places = new Map<number, number>();
  const rows = series.map(({ styled, times, values, step }) => {
    const spans: StatesDisplay['rows'][number]['spans'] = [];
    times.forEach((time, i) => {
      const last = spans.at(-1);
      if (last?.end === time && Object.is(values[i], values[i - 1])) last.end += step;
      else {
        if (!places.has(values[i])) places.set(values[i], places.size);
        const { text, suffix, color } = styled.show(values[i], undefined, places.get(values[i]));
        spans.push({ start: time, end: time + step, text: text + suffix, color });
      }
    });
    return { name: styled.name, spans };
  });
  return series.length > 0 ? { kind: 'states', step: series[0].step, rows } : undefined;
}
