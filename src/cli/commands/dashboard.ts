import { describeCause } from '../../../workers/dashboard/cause';
import type { Dashboard } from '../../../workers/dashboard/dashboard';
import { findDashboards, readDashboard } from '../../../workers/dashboard/index';
import { placedPanels, placedVariables } from '../../../workers/dashboard/placed';
import type { PanelOutcome } from '../../../workers/dashboard/run-panel';
import { USUAL_WIDTH } from '../../../workers/dashboard/steps';
import type { ViewRequest } from '../../../workers/dashboard/view';
import { plural } from '../../../workers/model/counts';
import { formatDuration, formatIsoTime } from '../../../workers/model/time';
import { usageError } from '../arguments';
import { defineCommand, type Options, type Values } from '../command';
import { openInputFiles, textOf } from '../input-files';
import { loadFiles, type Loaded } from '../load';
import { DIALECT_OPTION, LOAD_OPTIONS, readTime, readVariables, VARIABLE_OPTION } from '../options';
import { note, print } from '../output';

const OPTIONS = {
  ...VARIABLE_OPTION,
  start: {
    value: 'T',
    help: "Unix seconds or RFC 3339 (default: the dashboard's range, on the data).",
  },
  end: { value: 'T', help: 'The end of the range.' },
  strict: { help: 'Exit with 1 if a panel is empty or fails.' },
  json: { help: 'Print one JSON object.' },
  ...DIALECT_OPTION,
  ...LOAD_OPTIONS,
} as const satisfies Options;

export const dashboard = defineCommand({
  usage: 'dashboard DASHBOARD FILE… [--var NAME=VALUE] [--start T --end T] [OPTIONS]',
  summary: 'Run a Grafana dashboard on files, and say which panels have data.',
  details:
    "DASHBOARD is Grafana's JSON in any of its forms, or a ConfigMap. For All, give --var NAME=All.",
  options: OPTIONS,
  examples: [
    'ferula dashboard node.json snapshot/',
    'ferula dashboard service.json dump.lp --var job=api --var job=web --json',
    'ferula dashboard service.json staging.om --strict',
  ],

  async run([path, ...paths], values) {
    if (paths.length === 0) {
      throw usageError(
        'Give a dashboard and at least one file: ferula dashboard node.json dump.lp',
      );
    }
    // A mistake here is not worth the wait for a large file.
    const request = readRequest(values);
    const dashboards = await readDashboards(path);
    const loaded = await loadFiles(paths, values);
    const reports: Report[] = [];
    for (const one of dashboards) reports.push(await check(one, loaded, request));

    const known = new Set(reports.flatMap(({ variables }) => Object.keys(variables)));
    const unknown = request.chosen?.find(([name]) => !known.has(name));
    if (unknown) {
      throw usageError(
        `There is no variable "${unknown[0]}". The dashboard has ${[...known].join(', ') || 'none'}.`,
      );
    }
    for (const problem of reports.flatMap(({ problems }) => problems)) note(`warning: ${problem}`);
    const [first, ...others] = reports;
    if (values.json)
      await print(JSON.stringify({ ...first, ...(others.length > 0 && { others }) }));
    else await print(reports.map(reportText).join('\n\n'));
    const panels = reports.flatMap((report) => report.panels);
    return values.strict &&
      panels.some(({ state, hidden }) => !hidden && (state === 'empty' || state === 'error'))
      ? 1
      : 0;
  },
});

function readRequest({ var: settings = [], start, end }: Values<typeof OPTIONS>): ViewRequest {
  const request = { chosen: readVariables(settings), insists: true };
  if (start === undefined && end === undefined) return request;
  if (start === undefined || end === undefined)
    throw usageError('A range needs both --start and --end.');
  const range = { start: readTime('start', start), end: readTime('end', end) };
  if (range.end < range.start) throw usageError('--end is before --start. Swap them.');
  return { ...request, range };
}

async function readDashboards(path: string): Promise<Dashboard[]> {
  const files = await openInputFiles([path]);
  const found = await Promise.all(
    files.map(async (file) => findDashboards(file.name, await textOf(file))),
  );
  return found.flat().map(readDashboard);
}

type Report = Awaited<ReturnType<typeof check>>;

/** Times are in seconds. */
async function check(dashboard: Dashboard, loaded: Loaded, request: ViewRequest) {
  const { engine, source } = loaded;
  const view = await engine.viewDashboard(source, dashboard, request);
  const { title, range, scrapeInterval, utcOffset = 0, problems } = view;
  const timing = {
    range,
    scrapeInterval,
    utcOffset,
    isRelative: !request.range,
    width: USUAL_WIDTH,
  };
  const panels = [];
  for (const placed of placedPanels(view.layout)) {
    const outcome = await engine.runPanel(source, placed, timing);
    const { state, notes } = outcome;
    panels.push({
      title: placed.title,
      type: placed.panel.type,
      state,
      queries: state === 'unsupported' ? [] : outcome.queries.map(queryJson),
      reason: state === 'empty' ? await whyEmpty(outcome, loaded) : outcome.message,
      notes: notes.length > 0 ? notes : undefined,
      hidden: placed.hidden || undefined,
    });
  }
  const variables = Object.fromEntries(
    placedVariables(view).map(({ name, binding: { values, isRegex, isAdhoc } }) => [
      name,
      isRegex || isAdhoc ? values : values[0],
    ]),
  );
  const [start, end] = [range.start / 1000, range.end / 1000];
  return { title, variables, panels, start, end, scrapeInterval: scrapeInterval / 1000, problems };
}

function queryJson({ request, series = 0 }: PanelOutcome['queries'][number]) {
  const { query: expr } = request;
  if ('time' in request) return { expr, time: request.time / 1000, series };
  return {
    expr,
    start: request.start / 1000,
    end: request.end / 1000,
    step: request.step / 1000,
    series,
  };
}

async function whyEmpty({ queries }: PanelOutcome, { engine, source }: Loaded) {
  if (queries.length === 0) return 'The panel has no query.';
  const { request } = queries.find(({ series }) => series === 0) ?? queries[0];
  const diagnosis = await engine.diagnose(source, request).catch(() => undefined);
  return diagnosis && describeCause(diagnosis);
}

function reportText({ title, variables, panels, start, end, scrapeInterval }: Report): string {
  const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();
  const counted = panels.filter(({ state, hidden }) => state !== 'text' && !hidden);
  const count = (wanted: string) => counted.filter(({ state }) => state === wanted).length;
  const rest = ['empty', 'unsupported', 'error']
    .filter(count)
    .map((state) => `${state}: ${count(state)}`);
  return [
    oneLine(title),
    `${formatIsoTime(start * 1000)} to ${formatIsoTime(end * 1000)}, scraped every ${formatDuration(scrapeInterval * 1000)}`,
    ...Object.entries(variables).map(([name, value]) =>
      oneLine(`$${name} = ${[value].flat().join(', ')}`),
    ),
    '',
    ...panels.flatMap(({ state, title, type, hidden, queries, reason = [], notes = [] }) => [
      `${state.padEnd(12)}${oneLine(`${title} (${type}${hidden ? ', hidden' : ''})`)}`,
      ...[...queries.map(({ expr, series }) => `${series} series: ${expr}`), reason, notes]
        .flat()
        .map((line) => ' '.repeat(14) + oneLine(line)),
    ]),
    '',
    `${count('data')} of ${plural(counted.length, 'panel has', 'panels have')} data${rest.length > 0 ? ` (${rest.join(', ')})` : ''}.`,
  ].join('\n');
}
