import type { Labels } from '../../model/labels';
import type { ResultSeries } from '../../model/result';
import type { Cell } from '../frames/frame';
import type { Clock, Format } from './units';

/** What the page draws for a panel, as plain data with every setting of the file applied. */
export type Display =
  | GraphDisplay
  | ValuesDisplay
  | TableDisplay
  | HeatmapDisplay
  | StatesDisplay
  | { kind: 'text'; mode: 'markdown' | 'html' | 'code'; content: string };

/** A place in the palette, one of Grafana's names, a CSS colour, or a blend of two. */
export type Color = number | string | { from: string; to: string; share: number };

/** One value, as it is shown. */
export interface Shown {
  text: string;
  /** The unit, which may be drawn smaller. */
  suffix: string;
  color?: Color;
  /** Where it lies between the field's `min` and `max`, from 0 to 1. */
  fraction: number;
}

/** A threshold: the colour holds from the value up. */
export interface Threshold {
  value: number;
  color: string;
}

export interface GraphSeries extends Pick<ResultSeries, 'times' | 'values'> {
  name: string;
  labels: Labels;
  step: number;
  color: Color;
  format: Format;
  /** Its place in `axes`. */
  axis: number;
  draw: 'line' | 'bars' | 'points';
  curve: 'linear' | 'smooth' | 'stepBefore' | 'stepAfter';
  width: number;
  /** From 0 to 1. */
  fill: number;
  dashed: boolean;
  hasPoints: boolean;
  /** The longest gap that is drawn over, in milliseconds. */
  joins: number;
  stack?: { group: string; isPercent: boolean };
  isNegated: boolean;
  isListed: boolean;
  /** Whether it is drawn before anything is picked in the legend. */
  isDrawn: boolean;
  /** For each of the legend's columns. */
  cells: { value: number; text: string }[];
}

export interface GraphAxis {
  unit: string;
  side: 'left' | 'right' | 'hidden';
  label: string;
  isLog: boolean;
  min?: number;
  max?: number;
  /** Values that the axis includes, whatever the data. */
  reaches: number[];
}

export interface GraphDisplay {
  kind: 'graph';
  series: GraphSeries[];
  axes: GraphAxis[];
  clock: Clock;
  /** On the first axis. */
  thresholds: { steps: Threshold[]; lines: boolean; areas: boolean };
  legend?: {
    isTable: boolean;
    isBeside: boolean;
    columns: string[];
    sort?: { column: number; descending: boolean };
  };
}

export interface ShownValue extends Shown {
  name: string;
  value: number;
  /** The series behind a stat. */
  trend?: Pick<ResultSeries, 'times' | 'values'>;
  /** The thresholds, with `value` as a fraction of the scale. */
  bands: Threshold[];
}

export interface ValuesDisplay {
  kind: 'stat' | 'gauge' | 'bars' | 'pie';
  values: ShownValue[];
  showsName: boolean;
  showsValue: boolean;
  /** What a stat's colour goes on. */
  colors: 'none' | 'value' | 'background';
  /** Bars stand up, and stats lie side by side. Undefined leaves it to the panel's shape. */
  isVertical?: boolean;
  isDonut: boolean;
}

export interface TableColumn {
  title: string;
  width?: number;
  align: 'left' | 'center' | 'right';
  look: 'plain' | 'text' | 'background' | 'gauge';
  cells: (Shown & { value: Cell; url?: string })[];
}

export interface TableDisplay {
  kind: 'table';
  /** The page shows one at a time. */
  tables: { name: string; columns: TableColumn[] }[];
  showsHeader: boolean;
  sort?: { column: string; descending: boolean };
}

export interface HeatmapDisplay {
  kind: 'heatmap';
  /** The time of the first column, and between columns. */
  start: number;
  step: number;
  /** From the bottom up. */
  rows: Float64Array[];
  max: number;
  /** The rows' edges, so one more than there are rows; or else a name for each row. */
  labels: string[];
}

export interface StatesDisplay {
  kind: 'states';
  step: number;
  rows: { name: string; spans: { start: number; end: number; text: string; color?: Color }[] }[];
}
