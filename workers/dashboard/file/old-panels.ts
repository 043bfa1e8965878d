import type { Panel } from '../dashboard';
import { Json, lookUp } from '../json';

/** What differs once an old panel is put in today's form. */
type Migration = (json: Json, panel: Panel) => Partial<Panel>;

/** Leaves out the properties that are undefined. */
function override(alias: string, properties: Record<string, unknown>) {
  return {
    matcher: { id: /^\/.*\/\w*$/.test(alias) ? 'byRegexp' : 'byName', options: alias },
    properties: Object.entries(properties)
      .filter(([, value]) => value !== undefined)
      .map(([id, value]) => ({ id, value })),
  };
}

const fixed = (color: string) => (color ? { mode: 'fixed', fixedColor: color } : undefined);

const aliasColors = (json: Json) =>
  json
    .entries('aliasColors')
    .map(([name, color]) => override(name, { color: fixed(color.text()) }));

function stepsOf(limits: string[], colors: string[]) {
  const values = [null, ...limits.filter((limit) => limit.trim() !== '').map(Number)];
  return { steps: values.map((value, i) => ({ value, color: colors[i] })) };
}

/** `valueMaps` and `rangeMaps`, as mappings of the numbered form. */
function mappingsOf(json: Json) {
  const type = json.number('mappingType') ?? (json.has('valueMaps') ? 1 : 2);
  return json
    .list(type === 2 ? 'rangeMaps' : 'valueMaps')
    .map((map) => ({ ...map.record(), type }));
}

function axisOf(json: Json, index: number) {
  const axis = json.list('yaxes').at(index) ?? new Json({});
  const base = axis.number('logBase') ?? 1;
  return {
    unit: axis.text('format') || json.texts('y_formats').at(index) || 'short',
    min: axis.number('min') ?? null,
    max: axis.number('max') ?? null,
    decimals: json.number('decimals') ?? axis.number('decimals') ?? null,
    'custom.axisLabel': axis.text('label'),
    'custom.scaleDistribution': { type: base > 1 ? 'log' : 'linear' },
    'custom.axisPlacement': axis.flag('show', true) ? ['left', 'right'][index] : 'hidden',
  };
}

/** The settings that a graph and its series overrides both have. */
function drawingOf(json: Json, graph: Json) {
  const given = <T>(key: string, value: T) => (json.has(key) ? value : undefined);
  const isOn = (key: string, usual = false) => json.flag(key, graph.flag(key, usual));
  const style = isOn('bars') ? 'bars' : isOn('lines', true) ? 'line' : 'points';
  const stacked = graph.flag('percentage') ? 'percent' : 'normal';
  const group = json.text('stack') === 'true' ? 'A' : json.text('stack');
  const fill = style === 'bars' ? 10 : json.number('fill');
  return {
    'custom.drawStyle': style,
    'custom.fillOpacity': fill === undefined ? undefined : fill * 10,
    'custom.lineWidth': json.number('linewidth'),
    'custom.lineStyle': given('dashes', { fill: json.flag('dashes') ? 'dash' : 'solid' }),
    'custom.lineInterpolation': isOn('steppedLine') ? 'stepAfter' : 'linear',
    'custom.showPoints': isOn('points') ? 'always' : 'never',
    'custom.stacking': given('stack', { mode: json.flag('stack') ? stacked : 'none', group }),
    'custom.spanNulls': given('nullPointMode', json.text('nullPointMode') === 'connected'),
    'custom.gapsAreZero': given('nullPointMode', json.text('nullPointMode') === 'null as zero'),
    'custom.transform': json.text('transform') || undefined,
  };
}

function thresholdsOfGraph(json: Json) {
  const limits = json.list('thresholds').filter((limit) => limit.number('value') !== undefined);
  const colors: Record<string, string> = { critical: 'red', warning: 'orange', ok: 'green' };
  const steps = [{ value: -Number.MAX_VALUE, color: 'transparent' }];
  for (const limit of limits.sort((a, b) => (a.number('value') ?? 0) - (b.number('value') ?? 0))) {
    const color = lookUp(colors, limit.text('colorMode')) ?? (limit.text('lineColor') || 'red');
    const isBelow = limit.text('op') === 'lt';
    if (isBelow) steps[steps.length - 1].color = color;
    steps.push({ value: limit.number('value') ?? 0, color: isBelow ? 'transparent' : color });
  }
  const shown = [
    ...(limits.some((limit) => limit.flag('line')) ? ['line'] : []),
    ...(limits.some((limit) => limit.flag('fill')) ? ['area'] : []),
  ];
  return { thresholds: { steps }, 'custom.thresholdsStyle': { mode: shown.join('+') } };
}

const graph: Migration = (json, panel) => {
  const legend = json.at('legend');
  const settings = { ...axisOf(json, 0), ...drawingOf(json, json), ...thresholdsOfGraph(json) };
  const columns = ['min', 'max', 'avg', 'current', 'total'].filter((name) => legend.flag(name));
  const unlisted = Object.entries({ hideZero: 'allIsZero', hideEmpty: 'allIsNull' })
    .filter(([key]) => legend.flag(key))
    .map(([, reducer]) => ({
      matcher: { id: 'byValue', options: { reducer } },
      properties: [{ id: 'custom.hideFrom.legend', value: true }],
    }));
  const ofSeries = json.list('seriesOverrides').map((series) =>
    override(series.text('alias'), {
      ...drawingOf(series, json),
      ...(series.number('yaxis') === 2 && axisOf(json, 1)),
      color: fixed(series.text('color')),
      'custom.hideFrom.legend': series.flag('legend', true) ? undefined : true,
    }),
  );
  const byMode: Record<string, string> = { series: 'bargauge', histogram: 'histogram' };
  return {
    drawnAs: lookUp(byMode, json.text('xaxis.mode')) ?? 'timeseries',
    defaults: Object.entries(settings).reduce(
      (config, [path, value]) => config.with(path.split('.'), value),
      new Json({ color: { mode: 'palette-classic' } }),
    ).raw,
    overrides: [...aliasColors(json), ...ofSeries, ...unlisted, ...panel.overrides],
    options: {
      reduceOptions: { calcs: json.texts('xaxis.values') },
      legend: {
        showLegend: legend.flag('show', true),
        displayMode: legend.flag('alignAsTable') ? 'table' : 'list',
        placement: legend.flag('rightSide') ? 'right' : 'bottom',
        calcs: legend.flag('values') ? columns : [],
        sortBy: legend.text('sort'),
        sortDesc: legend.flag('sortDesc'),
      },
    },
  };
};

const singlestat: Migration = (json) => {
  const isGauge = json.flag('gauge.show');
  const reducer = json.text('valueName') || 'avg';
  const colorMode = json.flag('colorValue') ? 'value' : 'none';
  const column = json.text('tableColumn');
  const isTable = json.list('targets').some((target) => target.text('format') === 'table');
  return {
    drawnAs: isGauge ? 'gauge' : 'stat',
    defaults: {
      unit: json.text('format'),
      decimals: json.number('decimals'),
      ...(isGauge && { min: json.number('gauge.minValue'), max: json.number('gauge.maxValue') }),
      thresholds: json.text('thresholds')
        ? stepsOf(json.text('thresholds').split(','), json.texts('colors'))
        : undefined,
      mappings: mappingsOf(json),
      custom: { prefix: json.text('prefix'), postfix: json.text('postfix') },
    },
    options: {
      reduceOptions: {
        calcs: [reducer === 'name' ? 'lastNotNull' : reducer],
        fields: isTable ? column : '',
      },
      textMode: reducer === 'name' ? 'name' : 'auto',
      colorMode: json.flag('colorBackground') ? 'background' : colorMode,
      graphMode: json.flag('sparkline.show') ? 'area' : 'none',
    },
  };
};

function styleOf(style: Json) {
  const type = style.text('type');
  const colorMode = style.text('colorMode');
  return override(style.text('pattern'), {
    displayName: style.text('pattern') === '/.*/' ? undefined : style.text('alias') || undefined,
    unit: type === 'date' ? 'dateTimeAsIso' : type === 'number' ? style.text('unit') : '',
    decimals: type === 'number' ? (style.number('decimals') ?? null) : null,
    mappings: mappingsOf(style),
    thresholds: stepsOf(style.texts('thresholds'), style.texts('colors')),
    'custom.hidden': type === 'hidden',
    'custom.displayMode': colorMode && (colorMode === 'value' ? 'color-text' : 'color-background'),
  });
}

const table: Migration = (json, panel) => {
  if (panel.type === 'table' && !json.has('styles')) return {};
  const reducers = json.list('columns').map((column) => column.text('value'));
  const steps: Record<string, string> = {
    timeseries_to_columns: 'joinByField',
    timeseries_aggregations: 'reduce',
    timeseries_to_rows: 'seriesToRows',
  };
  const id = lookUp(steps, json.text('transform')) ?? 'merge';
  return {
    drawnAs: 'table',
    transformations: [...panel.transformations, { id, options: { reducers } }],
    // Of the styles that match, the first wins; of overrides, the last.
    overrides: json.list('styles').map(styleOf).reverse(),
  };
};

/** Until Grafana 7, a stat or gauge kept its field's settings among its options. */
const withFieldOptions: Migration = (json, panel) => {
  const old = json.at('options.fieldOptions');
  if (!old.has() || json.has('options.reduceOptions')) return {};
  const settings = {
    ...old.record(),
    ...old.record('defaults'),
    ...new Json(panel.defaults).record(),
  };
  const { thresholds } = settings;
  return {
    options: { ...json.record('options'), reduceOptions: old.raw },
    defaults: {
      ...settings,
      ...(Array.isArray(thresholds) && { thresholds: { steps: thresholds } }),
    },
  };
};

const MIGRATIONS: Record<string, Migration> = {
  graph,
  singlestat,
  'grafana-singlestat-panel': singlestat,
  table,
  'table-old': table,
  stat: withFieldOptions,
  gauge: withFieldOptions,
  bargauge: withFieldOptions,
  text: (json) =>
    json.has('options.content')
      ? {}
      : { options: { content: json.text('content'), mode: json.text('mode') } },
  heatmap: (json) =>
    json.has('options.calculate') || !(json.has('dataFormat') || json.has('yAxis'))
      ? {}
      : {
          options: {
            calculate: json.text('dataFormat') !== 'tsbuckets',
            yAxis: { unit: json.text('yAxis.format') },
          },
        },
  'grafana-piechart-panel': (json) => ({
    drawnAs: 'piechart',
    defaults: { unit: json.text('format'), decimals: json.number('decimals') },
    overrides: aliasColors(json),
    options: {
      pieType: json.text('pieType'),
      reduceOptions: { calcs: [json.text('valueName') || 'current'] },
    },
  }),
  'natel-discrete-panel': (json) => ({
    drawnAs: 'state-timeline',
    defaults: { mappings: mappingsOf(json) },
  }),
};

export const modernize: Migration = (json, panel) =>
  lookUp(MIGRATIONS, panel.type)?.(json, panel) ?? {};
