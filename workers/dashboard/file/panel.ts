import { checkLimit, type Link, type Panel, type Target } from '../dashboard';
import type { Json } from '../json';
import { modernize } from './old-panels';
import { foreignSource, type SourceTypes } from './sources';

const LONGEST_NAME = 1000;

/** Reads the panels of one dashboard. They may refer to one large part again and again, so it counts. */
export function panelReader(sources: SourceTypes): (json: Json) => Panel {
  let [count, size] = [0, 0];
  return (json) => {
    checkLimit('panels', ++count, 'The dashboard');
    checkLimit(
      'characters',
      (size += JSON.stringify(json.raw).length),
      'With its shared panels, the dashboard',
    );
    return readPanel(json, sources);
  };
}

/** A panel in the classic form, of any age. */
export function readPanel(json: Json, sources: SourceTypes): Panel {
  const type = json.text('type') || (json.has('libraryPanel') ? 'library panel' : 'unknown');
  const targets = json.list('targets').flatMap((target, i) => readTarget(target, i, json, sources));
  const hasExpression = targets.some(({ expression, hidden }) => expression && !hidden);
  const panel: Panel = {
    type,
    drawnAs: type,
    title: (json.text('title') || json.text('libraryPanel.name')).slice(0, LONGEST_NAME),
    description: json.text('description'),
    links: readLinks(json),
    targets: targets.filter(({ hidden }) => !hidden || hasExpression),
    transformations: json
      .list('transformations')
      .filter((step) => !step.flag('disabled'))
      .map((step) => ({
        id: step.text('id'),
        options: step.at('options').raw,
        filter: step.at('filter').raw,
      })),
    options: json.record('options'),
    defaults: json.at('fieldConfig.defaults').raw,
    overrides: json.list('fieldConfig.overrides').map(({ raw }) => raw),
    interval: json.text('interval'),
    maxDataPoints: json.number('maxDataPoints'),
    timeFrom: json.text('timeFrom'),
    timeShift: json.text('timeShift'),
  };
  return { ...panel, ...modernize(json, panel) };
}

export function readLinks(owner: Json): Link[] {
  return owner
    .list('links')
    .map((link) => ({ title: link.text('title') || link.text('url'), url: link.text('url') }))
    .filter(({ url }) => url !== '')
    .slice(0, 20);
}

/** Nothing for a query that is blank. */
function readTarget(json: Json, index: number, panel: Json, sources: SourceTypes): Target[] {
  const foreign = foreignSource(json, [json.at('datasource'), panel.at('datasource')], sources);
  const expr = json.text('expr');
  // Grafana gives a new panel of any type a query with only a name.
  const isBlank = json.entries().every(([key]) => ['refId', 'datasource', 'hide'].includes(key));
  if (isBlank || (!foreign && expr.trim() === '')) return [];
  const instant = json.flag('instant');
  return [
    {
      refId: json.text('refId') || String.fromCharCode(65 + (index % 26)),
      expr,
      foreign,
      expression: foreign === '__expr__' ? json.raw : undefined,
      hidden: json.flag('hide'),
      instant,
      range: !instant || json.flag('range'),
      format: json.text('format'),
      legend: json.text('legendFormat').slice(0, LONGEST_NAME),
      interval: json.text('interval'),
      intervalFactor: Math.max(1, Math.round(json.number('intervalFactor') ?? 1)),
    },
  ];
}
