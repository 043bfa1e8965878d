import {
  DEFAULT_CRITERIA,
  EXACT_CRITERIA,
  readTolerance,
  type Both,
  type Criteria,
} from '../../workers/compare/public';
import type { Steps } from '../../workers/model/time';
import { isDialect } from '../../workers/promql/public';
import { stepOf, type Resolution } from '../query/time/step';
import {
  decodeChosenTiming,
  encodeChosenTiming,
  type ChosenTiming,
} from '../query/time/url-timing';
import { rangeOf, type TimeWindow } from '../query/time/window';

export interface SideChoice {
  /** `db:NAME`, or a server's id. */
  source?: string;
  dialect?: string;
}

/** What the screen shows. What is undefined follows the explorer or the data. */
export interface CompareState extends Both<SideChoice>, Omit<Criteria, 'relative'>, ChosenTiming {
  mode: (typeof MODES)[number];
  query?: string;
  /** The selector that narrows the mode `all`. */
  match?: string;
  /** Its default depends on the mode. */
  relative?: number;
}

const PREFIX = 'compare.';
const MODES = ['one', 'list', 'all'] as const;

export function readLabelList(text: string): string[] {
  return [...new Set(text.split(/[\s,]+/).filter(Boolean))];
}

/** Never fails: a value that cannot be read is taken as absent. */
export function decodeCompare(params: URLSearchParams): CompareState {
  const read = (name: string) => params.get(PREFIX + name) ?? undefined;
  const side = (name: string): SideChoice => {
    const dialect = read(`${name}_dialect`);
    return { source: read(name), dialect: isDialect(dialect) ? dialect : undefined };
  };
  return {
    left: side('left'),
    right: side('right'),
    mode: MODES.find((mode) => mode === read('mode')) ?? 'one',
    match: read('match'),
    query: read('expr'),
    ...decodeChosenTiming(params, PREFIX),
    absolute: readTolerance(read('absolute') ?? '') ?? DEFAULT_CRITERIA.absolute,
    relative: readTolerance(read('relative') ?? ''),
    ignore: params.getAll(`${PREFIX}ignore`),
  };
}

/** Replaces this screen's parameters. Others stay. */
export function encodeCompare(state: CompareState, params: URLSearchParams): void {
  const { left, right, absolute, relative } = state;
  const written = {
    left: left.source,
    left_dialect: left.dialect,
    right: right.source,
    right_dialect: right.dialect,
    mode: state.mode !== 'one' && state.mode,
    match: state.match || undefined,
    expr: state.query,
    ...encodeChosenTiming(state),
    absolute: absolute !== DEFAULT_CRITERIA.absolute && String(absolute),
    relative: relative?.toString(),
  };
  for (const key of [...params.keys()]) if (key.startsWith(PREFIX)) params.delete(key);
  for (const [name, value] of Object.entries(written)) {
    if (typeof value === 'string') params.append(PREFIX + name, value);
  }
  for (const label of state.ignore) params.append(`${PREFIX}ignore`, label);
}

export function criteriaOf({ mode, absolute, relative, ignore }: CompareState): Criteria {
  const defaults = mode === 'all' ? EXACT_CRITERIA : DEFAULT_CRITERIA;
  return { absolute, relative: relative ?? defaults.relative, ignore };
}

/** Automatic steps fall on multiples of the step, where no query frontend will move them. */
export function stepsFor(window: TimeWindow, resolution: Resolution = 'medium'): Steps {
  const { start, end } = rangeOf(window);
  if (typeof resolution === 'number') return { start, end, step: resolution };
  const step = stepOf({ window, resolution });
  return { start: Math.ceil(start / step) * step, end: Math.floor(end / step) * step, step };
}
