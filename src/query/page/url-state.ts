import { formatDuration } from '../../../workers/model/time';
import { EVERY_SERIES } from '../../graph/selection';
import { isUnit } from '../../graph/units';
import { DEFAULT_VIEW, DISPLAY_MODES, SERIES_LIMITS, type GraphView } from '../../graph/view';
import { formatWallClock } from '../../ui/format';
import { sameData } from '../../ui/steady';
import { parseDateTime } from '../time/read-time';
import { isDensity, parseLength, type Resolution, type Timing } from '../time/step';
import {
  DEFAULT_TIMING,
  MOST_PANELS,
  newPanel,
  type ExplorerState,
  type PanelState,
  type PanelTab,
} from './state';

/** Reads one panel's parameter, by its name after `gN.`; '' when absent. */
type Read = (name: string) => string;
type Written = Record<string, string | false | undefined>;

const PANEL_KEY = /^g(\d+)\./;
const VARIABLE_PREFIX = 'var-';
const SHORTEST_REFRESH = 1000;
/** Prometheus 2 numbers its tabs. Both versions open the table when a link names none. */
const TABS = new Map<string, PanelTab>([
  ['0', 'graph'],
  ['graph', 'graph'],
  ['explain', 'explain'],
]);

const isExplorerKey = (key: string) =>
  PANEL_KEY.test(key) || key.startsWith(VARIABLE_PREFIX) || key === 'refresh';
const spellTime = (time: number) => formatWallClock(time, 'utc');

export function namesTime(params: URLSearchParams): boolean {
  return [...params.keys()].some((key) => /^g\d+\.(range|end|moment)_input$/.test(key));
}

/** Never fails: a value that cannot be read is taken as absent. */
export function decodeState(params: URLSearchParams): ExplorerState {
  const values = new Map(params);
  const numbers = new Set([...values.keys()].flatMap((key) => PANEL_KEY.exec(key)?.[1] ?? []));
  const decoded = [...numbers]
    .sort((a, b) => Number(a) - Number(b))
    .slice(0, MOST_PANELS)
    .map((number) => {
      const read: Read = (name) => values.get(`g${number}.${name}`) ?? '';
      // An empty `end_input` says that the range ends now, whatever the table's time.
      const end = values.get(`g${number}.end_input`) ?? read('moment_input');
      const rightQuery = values.get(`g${number}.right_expr`);
      return { read, rightQuery, timing: decodeTiming(read, end), own: read('own_time') === '1' };
    });
  const timing = (decoded.find(({ own }) => !own) ?? decoded.at(0))?.timing ?? DEFAULT_TIMING;
  const panels = decoded.map((panel) => ({
    ...decodePanel(panel.read, panel.timing),
    rightQuery: panel.rightQuery,
    timing: panel.own || !sameData(panel.timing, timing) ? panel.timing : undefined,
  }));
  const variables = [...values].filter(([key]) => key.startsWith(VARIABLE_PREFIX));
  const refresh = parseLength(values.get('refresh') ?? '');
  return {
    timing,
    panels: panels.length > 0 ? panels : [newPanel()],
    variables: new Map(variables.map(([key, value]) => [key.slice(VARIABLE_PREFIX.length), value])),
    refresh: refresh && Math.max(refresh, SHORTEST_REFRESH),
  };
}

function decodeTiming(read: Read, end: string): Timing {
  const duration = parseLength(read('range_input')) ?? DEFAULT_TIMING.window.duration;
  return {
    window: { duration, end: parseDateTime(end, 'utc') },
    resolution: decodeResolution(read),
  };
}

function decodeResolution(read: Read): Resolution {
  const density = read('res_density');
  const step =
    read('res_type') === 'auto'
      ? undefined
      : (parseLength(read('res_step')) ?? parseLength(read('step_input')));
  return step ?? (isDensity(density) ? density : DEFAULT_TIMING.resolution);
}

function decodePanel(read: Read, timing: Timing): PanelState {
  const moment = parseDateTime(read('moment_input'), 'utc');
  const sort = read('sort');
  return {
    query: read('expr'),
    tab: TABS.get(read('tab')) ?? 'table',
    view: decodeView(read),
    moment: moment === timing.window.end ? undefined : moment,
    sort: sort ? { column: sort.replace(/^-/, ''), descending: sort.startsWith('-') } : undefined,
  };
}

function decodeView(read: Read): GraphView {
  const unit = read('unit');
  const ids = read('only') || read('hide');
  return {
    mode:
      DISPLAY_MODES.find((mode) => mode === read('display_mode')) ??
      (read('stacked') === '1' ? 'stacked' : 'lines'),
    log: read('log') === '1',
    fromZero: read('y_axis_min') === '0',
    unit: isUnit(unit) ? unit : undefined,
    legend: read('legend'),
    selection: ids ? { only: read('only') !== '', ids: ids.split('.') } : EVERY_SERIES,
    limit: SERIES_LIMITS.find((limit) => limit === Number(read('limit'))) ?? DEFAULT_VIEW.limit,
  };
}

/** Replaces the explorer's parameters, in the form that Prometheus 3 also reads. Others stay. */
export function encodeState(state: ExplorerState, params: URLSearchParams): void {
  for (const key of [...params.keys()].filter(isExplorerKey)) params.delete(key);
  state.panels.forEach((panel, number) => {
    for (const [name, value] of Object.entries(encodePanel(panel, panel.timing ?? state.timing))) {
      if (typeof value === 'string') params.append(`g${number}.${name}`, value);
    }
  });
  for (const [name, value] of state.variables) params.append(VARIABLE_PREFIX + name, value);
  if (state.refresh) params.append('refresh', formatDuration(state.refresh));
}

function encodePanel(
  { query, rightQuery, tab, view, timing, moment, sort }: PanelState,
  { window, resolution }: Timing,
): Written {
  const fixed = typeof resolution === 'number';
  const { only, ids } = view.selection;
  return {
    expr: query,
    right_expr: rightQuery,
    tab,
    range_input: formatDuration(window.duration),
    end_input: window.end === undefined ? moment !== undefined && '' : spellTime(window.end),
    moment_input: moment !== undefined && spellTime(moment),
    res_type: resolution !== DEFAULT_TIMING.resolution && (fixed ? 'custom' : 'auto'),
    res_density: !fixed && resolution !== DEFAULT_TIMING.resolution && resolution,
    res_step: fixed && String(resolution / 1000),
    own_time: timing && '1',
    display_mode: view.mode !== DEFAULT_VIEW.mode && view.mode,
    log: view.log && '1',
    y_axis_min: view.fromZero && '0',
    unit: view.unit,
    legend: view.legend || undefined,
    [only ? 'only' : 'hide']: ids.join('.') || undefined,
    limit: view.limit !== DEFAULT_VIEW.limit && String(view.limit),
    sort: sort && (sort.descending ? '-' : '') + sort.column,
  };
}
