import { formatCount } from '../model/counts';
import { FerulaError } from '../model/errors';

/** A dashboard in one form, whichever of Grafana's it was saved in. All of it is plain data. */
export interface Dashboard {
  title: string;
  links: Link[];
  /** As saved, such as `now-6h` and `now`. */
  from: string;
  to: string;
  timezone: string;
  variables: Variable[];
  layout: Layout;
}

export interface Link {
  title: string;
  url: string;
}

export const GRID_COLUMNS = 24;

export type Layout =
  | {
      kind: 'grid';
      items: GridItem[];
      /** When set, the items flow through this many equal columns, whatever their places. */
      columns?: number;
    }
  | { kind: 'rows' | 'tabs'; sections: Section[] };

/** In the grid's columns and lines. */
export interface Place {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface GridItem extends Place {
  panel: Panel;
  /** With `perLine`, the copies share the full width; without, they stack. */
  repeat?: { variable: string; perLine?: number };
  condition?: Condition;
}

/** A row or a tab. */
export interface Section {
  /** Undefined for a row without a header. */
  title?: string;
  collapsed: boolean;
  /** The variable that it is repeated for. */
  repeat?: string;
  variables: Variable[];
  condition?: Condition;
  layout: Layout;
}

export interface Condition {
  /** Whether passing the tests shows it, or hides it. */
  shows: boolean;
  needsAll: boolean;
  tests: { variable: string; operator: string; value: string }[];
}

export interface Panel {
  /** As the file has it. */
  type: string;
  /** Today's type for it, whose form `options`, `defaults` and `overrides` are in. */
  drawnAs: string;
  title: string;
  description: string;
  links: Link[];
  targets: Target[];
  transformations: { id: string; options: unknown; filter?: unknown }[];
  options: unknown;
  defaults: unknown;
  overrides: unknown[];
  interval: string;
  maxDataPoints?: number;
  timeFrom: string;
  timeShift: string;
}

export interface Target {
  refId: string;
  expr: string;
  /** The data source, when it is not one that speaks PromQL. */
  foreign?: string;
  /** Grafana's JSON for a query that is worked out from the others. It also counts as foreign. */
  expression?: unknown;
  /** It is there only for an expression. */
  hidden: boolean;
  instant: boolean;
  range: boolean;
  format: string;
  legend: string;
  interval: string;
  intervalFactor: number;
}

export interface Variable {
  name: string;
  label: string;
  kind: 'query' | 'custom' | 'interval' | 'constant' | 'text' | 'adhoc';
  hidden: boolean;
  query: string;
  foreign?: string;
  regex: string;
  /** Grafana's number for the order. */
  sort: number;
  multi: boolean;
  includeAll: boolean;
  allValue: string;
  /** An ad hoc filter is `key|operator|value`. */
  saved: string[];
  /** Whether its options are those of the range in view, or of the one it was loaded in. */
  followsRange: boolean;
  auto?: { count: number; least: string };
}

/** The value that selects every option. */
export const ALL = '$__all';

export const LIMITS = {
  /** In a file, and after repeats. */
  panels: 2000,
  sections: 1000,
  characters: 20_000_000,
  /** Of one repeat. */
  copies: 100,
  variables: 500,
  options: 10_000,
  /** Of one panel. */
  queries: 100,
  transformations: 100,
  'characters of settings': 200_000,
};

/** Refuses a count that is past its limit. */
export function checkLimit(what: keyof typeof LIMITS, count: number, owner: string): void {
  if (count <= LIMITS[what]) return;
  throw new FerulaError('limit', `${owner} has more than ${formatCount(LIMITS[what])} ${what}.`);
}

/** Before repeats, in the order of the file. */
export function panelsOf(layout: Layout): Panel[] {
  if (layout.kind === 'grid') return layout.items.map(({ panel }) => panel);
  return layout.sections.flatMap((section) => panelsOf(section.layout));
}

/** A part of a dashboard that Ferula does not have. The message names it. */
export class Unsupported extends Error {
  constructor(what: string, name: string) {
    super(`The ${what} "${name}" is not supported.`);
  }
}
