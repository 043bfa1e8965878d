import { isKind, messageOf } from '../model/errors';
import type { AnyQuery } from '../model/explanation';
import type { ResultSeries } from '../model/result';
import type { Source } from '../model/source';
import type { Task } from '../model/task';
import type { TimeRange } from '../model/time';
import { BUILT_IN } from '../model/variables';
import { checkLimit, Unsupported, type Target } from './dashboard';
import type { Display } from './display/display';
import { toGraph } from './display/graph';
import { toHeatmap, toHistogram, toStates } from './display/over-time';
import type { Drawing } from './display/style';
import { toTable } from './display/table';
import { toValues } from './display/values';
import { withExpressions } from './frames/expressions';
import { timeField } from './frames/frame';
import { toFrames, type Answered } from './frames/from-results';
import { transformer } from './frames/transformations';
import { Json, lookUp } from './json';
import { rangeOfPanel, stepsOfTarget, type Timing } from './steps';
import { addFilters, bind, fillQuery, fillText } from './variables/interpolate';
import type { PanelJob } from './view';

export type PanelState = 'data' | 'empty' | 'text' | 'unsupported' | 'error';

export interface PanelOutcome {
  state: PanelState;
  /** Why it is unsupported, or what failed. */
  message?: string;
  /** What was left out of the display, and the source's warnings. */
  notes: string[];
  /** The panel's own. */
  range: TimeRange;
  /** With their variables filled in. `series` is absent for one that did not run, or failed. */
  queries: { request: AnyQuery; series?: number }[];
  /** There may be one beside an error, when other queries answered, and for a stat's "no value". */
  display?: Display;
  /** A heatmap's native histograms, and the unit of their bounds. */
  histograms?: { series: ResultSeries[]; step: number; unit: string };
}

const DISPLAYS: Record<string, (drawing: Drawing) => Display | undefined> = {
  timeseries: toGraph,
  stat: (drawing) => toValues('stat', drawing),
  gauge: (drawing) => toValues('gauge', drawing),
  bargauge: (drawing) => toValues('bars', drawing),
  piechart: (drawing) => toValues('pie', drawing),
  barchart: (drawing) =>
    drawing.frames.every(
      (frame) =>
        frame.step && timeField(frame) && frame.fields.every(({ type }) => type !== 'string'),
    )
      ? toGraph(drawing)
      : toValues('bars', drawing),
  histogram: toHistogram,
  table: toTable,
  heatmap: toHeatmap,
  'status-history': toStates,
  'state-timeline': toStates,
};

interface Planned {
  target: Target;
  request: AnyQuery;
}

/** A panel's queries with their variables filled in, over `timing.range`. */
export function planQueries({ panel, scope }: PanelJob, timing: Timing): Planned[] {
  checkLimit('queries', panel.targets.length, 'The panel');
  return panel.targets
    .filter(({ foreign }) => !foreign)
    .flatMap((saved) => {
      const { steps, bindings } = stepsOfTarget(panel, saved, scope, timing);
      const own = [...bindings, ...scope];
      const query = addFilters(fillQuery(saved.expr, own), own);
      const target = { ...saved, expr: query, legend: fillText(saved.legend, own) };
      return [
        ...(saved.range ? [{ target, request: { query, ...steps } }] : []),
        ...(saved.instant ? [{ target, request: { query, time: timing.range.end } }] : []),
      ];
    });
}

/** Runs a panel's queries, and makes what it shows. It throws only when it is canceled. */
export async function runPanel(
  job: PanelJob,
  source: Source,
  timing: Timing,
  task: Task = {},
): Promise<PanelOutcome> {
  const outcome: PanelOutcome = { state: 'empty', notes: [], range: timing.range, queries: [] };
  try {
    await fillOutcome(outcome, job, source, timing, task);
    return outcome;
  } catch (error) {
    if (isKind(error, 'canceled')) throw error;
    return {
      ...outcome,
      state: error instanceof Unsupported ? 'unsupported' : 'error',
      message: messageOf(error),
    };
  }
}

/** Step by step, so that a panel which fails still has the queries to open in Explore. */
async function fillOutcome(
  outcome: PanelOutcome,
  job: PanelJob,
  source: Source,
  timing: Timing,
  task: Task,
) {
  const { panel } = job;
  const options = new Json(panel.options);
  const range = (outcome.range = rangeOfPanel(panel, job.scope, timing));
  const steps = { ...range, step: timing.scrapeInterval };
  const scope = [
    ...[...BUILT_IN].map(([name, value]) => bind(name, String(value(steps, steps.step)))),
    ...job.scope,
  ];
  if (panel.drawnAs === 'text') {
    const mode =
      (['html', 'code'] as const).find((name) => name === options.text('mode')) ?? 'markdown';
    const content = fillText(options.text('content'), scope, mode === 'code' ? 'text' : 'html');
    outcome.state = 'text';
    outcome.display = { kind: 'text', mode, content };
    return;
  }

  checkLimit('characters of settings', JSON.stringify(panel).length, 'The panel');
  const planned = planQueries(job, { ...timing, range });
  outcome.queries = planned.map(({ request }) => ({ request }));
  const draw = lookUp(DISPLAYS, panel.drawnAs);
  if (!draw) throw new Unsupported('panel type', panel.type);
  const foreign = panel.targets.flatMap(({ refId, foreign, expression }) =>
    foreign && !expression ? [{ refId, error: new Unsupported('data source', foreign) }] : [],
  );
  if (planned.length === 0 && foreign.length > 0) throw foreign[0].error;
  checkLimit('transformations', panel.transformations.length, 'The panel');
  const transform = transformer(panel.transformations);
  const notes = new Set(
    foreign.map(({ refId, error }) => `Query ${refId} was left out. ${error.message}`),
  );

  const settled = await Promise.allSettled(
    planned.map(async ({ target, request }, i): Promise<Answered> => {
      const isRange = 'step' in request;
      const result = await (isRange
        ? source.queryRange(request, task)
        : source.query(request, task));
      outcome.queries[i].series = result.series.length;
      for (const warning of result.warnings) notes.add(warning);
      return { target, series: result.series, step: isRange ? request.step : undefined };
    }),
  );
  const answers = settled.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : []));
  const failed = settled.find((one) => one.status === 'rejected');
  if (failed && (answers.length === 0 || task.signal?.aborted)) throw failed.reason;

  const shown = withExpressions(answers, panel.targets, range.end).filter(
    ({ target }) => !target.hidden,
  );
  const series = shown.flatMap((answer) => answer.series);
  const histograms = series.filter((one) => one.histograms?.length);
  if (histograms.length > 0 && panel.drawnAs === 'heatmap')
    outcome.histograms = {
      series: histograms,
      step: answers[0].step ?? timing.scrapeInterval,
      unit: options.text('yAxis.unit'),
    };
  else if (histograms.length > 0)
    notes.add('Native histograms were left out: only a heatmap shows them.');
  const clock = { now: timing.range.end, utcOffset: timing.viewerOffset ?? timing.utcOffset };
  outcome.display = draw({
    panel,
    options,
    frames: transform(toFrames(shown)),
    scope,
    clock,
    notes,
  });
  outcome.notes = [...notes];
  if (failed) throw failed.reason;
  if (series.length > 0) outcome.state = 'data';
}
