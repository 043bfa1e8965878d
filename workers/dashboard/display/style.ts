import { messageOf } from '../../model/errors';
import { labelValue } from '../../model/labels';
import type { Panel } from '../dashboard';
import { toNumber, type Cell, type Field, type Frame } from '../frames/frame';
import { matchesField } from '../frames/matchers';
import { clamp, Json, lookUp } from '../json';
import { patternOf } from '../pattern';
import { fillText, type Scope } from '../variables/interpolate';
import type { Color, Shown, Threshold } from './display';
import { spellNumber, type Clock, type Format } from './units';

/** What a display is made from. */
export interface Drawing {
  panel: Panel;
  options: Json;
  frames: Frame[];
  scope: Scope;
  clock: Clock;
  /** Takes what the reader should know of what was left out. */
  notes: Set<string>;
}

export interface Extent {
  min: number;
  max: number;
}

/** By the name of a `continuous-` colour mode, from the low end to the high. */
const GRADIENTS: Record<string, string[]> = {
  GrYlRd: ['green', 'yellow', 'red'],
  RdYlGr: ['red', 'yellow', 'green'],
  BlYlRd: ['blue', 'yellow', 'red'],
  YlRd: ['yellow', 'red'],
  BlPu: ['blue', 'purple'],
  YlBl: ['yellow', 'blue'],
  greens: ['super-light-green', 'dark-green'],
  reds: ['super-light-red', 'dark-red'],
  purples: ['super-light-purple', 'dark-purple'],
  blues: ['super-light-blue', 'dark-blue'],
};

/** Only a name, a hex code or a plain function passes, so a colour cannot load anything. */
function colorOf(text: string): string | undefined {
  return /^(#[\da-f]{3,8}|[a-z-]{3,30}|(rgb|hsl)a?\([\d\s.,%/]{5,60}\))$/i.test(text)
    ? text
    : undefined;
}

/** A field with the panel's defaults and overrides applied. */
export class Styled {
  readonly name: string;
  readonly format: Format;
  private readonly mappings: Json[];
  private known?: Extent & { thresholds: Threshold[] };

  constructor(
    readonly field: Field,
    readonly frame: Frame,
    readonly config: Json,
    private readonly drawing: Drawing,
    /** Its place among the panel's numbers, and their extent. */
    private readonly among: { index: number; extent(): Extent },
  ) {
    const unit = config.text('unit');
    this.name = nameOf(config, field, drawing.scope);
    this.format = {
      unit: field.type === 'time' && !/^(dateTime|time:)/.test(unit) ? 'dateTimeAsIso' : unit,
      decimals: config.number('decimals'),
    };
    this.mappings = config.list('mappings');
  }

  /** What gauges and percentage thresholds measure on. */
  scale(): Extent & { thresholds: Threshold[] } {
    if (this.known) return this.known;
    const { config } = this;
    const full = lookUp({ percent: 100, percentunit: 1 }, this.format.unit);
    const data = config.flag('fieldMinMax') ? extentOf([this.field]) : this.among.extent();
    const isGauge = this.drawing.panel.drawnAs.endsWith('gauge');
    const isFromZero = isGauge || this.drawing.panel.drawnAs === 'barchart';
    const min = config.number('min') ?? (isFromZero ? Math.min(0, data.min) : data.min);
    const max = config.number('max') ?? (isGauge && full ? full : data.max);
    const isShare = config.text('thresholds.mode') === 'percentage';
    const thresholds = config
      .list('thresholds.steps')
      .slice(0, 100)
      .map((step, i) => {
        const value = step.number('value');
        const color = colorOf(step.text('color')) ?? 'text';
        if (i === 0 || value === undefined) return { value: -Infinity, color };
        return { value: isShare ? min + ((max - min) * value) / 100 : value, color };
      });
    return (this.known = {
      min,
      max,
      thresholds: thresholds.sort((a, b) => a.value - b.value || 0),
    });
  }

  show(cell: Cell, format = this.format, index = this.among.index): Shown {
    const { min, max } = this.scale();
    const value = toNumber(cell);
    const fraction = clamp(max > min ? (value - min) / (max - min) : Number(value > 0), 0, 1) || 0;
    const mapped = firstMapping(this.mappings, cell);
    const color = colorOf(mapped?.color ?? '') ?? this.colorAt(value, fraction, index);
    if (mapped?.text) return { text: mapped.text, suffix: '', color, fraction };
    // A label that looks like a number is one only if it is given a unit or decimals.
    const isText =
      typeof cell === 'string' &&
      (Number.isNaN(value) || /^(|none|short|string)$/.test(format.unit));
    const [text, suffix] =
      cell === null || isText
        ? [cell ?? this.config.text('noValue'), '']
        : spellNumber(value, format, this.drawing.clock);
    return { text, suffix, color, fraction };
  }

  /** Whether the colour tells of the value, rather than of which series it is. */
  isColoredByValue(): boolean {
    const mode = this.config.text('color.mode');
    if (mode === '')
      return (
        this.config.has('thresholds.steps') &&
        !/timeseries|piechart|barchart/.test(this.drawing.panel.drawnAs)
      );
    return mode === 'thresholds' || mode.startsWith('continuous-');
  }

  private colorAt(value: number, fraction: number, index: number): Color | undefined {
    const mode = this.config.text('color.mode');
    if (mode === 'fixed' || mode === 'shades') return colorOf(this.config.text('color.fixedColor'));
    if (!this.isColoredByValue())
      return mode || this.drawing.panel.drawnAs !== 'stat' ? index : undefined;
    if (!mode.startsWith('continuous-')) {
      const { thresholds } = this.scale();
      return (thresholds.findLast((step) => step.value <= value) ?? thresholds.at(0))?.color;
    }
    const stops = lookUp(GRADIENTS, mode.slice('continuous-'.length)) ?? GRADIENTS.BlPu;
    const along = fraction * (stops.length - 1);
    const at = Math.min(stops.length - 2, Math.floor(along));
    return { from: stops[at], to: stops[at + 1], share: along - at };
  }
}

/** Styles a field when it is asked for, as a panel may show few of very many. */
export function styler(drawing: Drawing): (field: Field, frame: Frame) => Styled {
  const { panel, frames, notes, scope } = drawing;
  const numbers = frames.flatMap(({ fields }) => fields.filter(({ type }) => type === 'number'));
  const places = new Map(numbers.map((field, index) => [field, index]));
  const overrides = panel.overrides.map((override) => new Json(override));
  const broken = new Set<Json>();
  let extent: Extent | undefined;

  function picks(override: Json, field: Field, frame: Frame): boolean {
    try {
      return !broken.has(override) && matchesField(override.at('matcher'), field, frame);
    } catch (error) {
      broken.add(override);
      notes.add(`An override was left out. ${messageOf(error)}`);
      return false;
    }
  }

  return (field, frame) => {
    let config = new Json(panel.defaults);
    if (field.type !== 'number') config = config.with(['displayName'], null).with(['unit'], null);
    for (const override of overrides) {
      const title = nameOf(config, field, scope);
      // A matcher may name the field as an earlier override did.
      if (
        !picks(override, field, frame) &&
        (title === field.title || !picks(override, { ...field, title }, frame))
      )
        continue;
      for (const property of override.list('properties')) {
        config = config.with(property.text('id').split('.', 4), property.at('value').raw);
      }
    }
    return new Styled(field, frame, config, drawing, {
      index: places.get(field) ?? 0,
      extent: () => (extent ??= extentOf(numbers)),
    });
  };
}

function nameOf(config: Json, field: Field, scope: Scope): string {
  const template = config.text('displayName');
  if (template === '') return field.title;
  const own = template.replace(/\$\{__(?:field|series)\.([\w.]{1,200})\}/g, (_, path: string) =>
    path.startsWith('labels.')
      ? labelValue(field.labels ?? {}, path.slice('labels.'.length))
      : field.title,
  );
  return fillText(own, scope) || field.title;
}

export function extentOf(fields: readonly Pick<Field, 'values'>[]): Extent {
  let [min, max] = [Infinity, -Infinity];
  for (const { values } of fields) {
    for (const value of values) {
      if (typeof value !== 'number' || !Number.isFinite(value)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return min <= max ? { min, max } : { min: 0, max: 0 };
}

const SPECIALS: Record<string, (cell: Cell) => boolean> = {
  null: (cell) => cell === null,
  nan: (cell) => Number.isNaN(cell),
  'null+nan': (cell) => cell === null || Number.isNaN(cell),
  true: (cell) => cell === 'true',
  false: (cell) => cell === 'false',
  empty: (cell) => cell === '',
};

function firstMapping(mappings: readonly Json[], cell: Cell) {
  for (const mapping of mappings) {
    const result = applyMapping(mapping, cell);
    if (result) return result;
  }
  return undefined;
}

function applyMapping(mapping: Json, cell: Cell): { text: string; color: string } | undefined {
  const options = mapping.at('options');
  const when = (isHit: boolean | undefined, result: Json) =>
    isHit ? { text: result.text('text'), color: result.text('color') } : undefined;
  const isWithin = (range: Json) =>
    toNumber(cell) >= (range.number('from') ?? -Infinity) &&
    toNumber(cell) <= (range.number('to') ?? Infinity);
  switch (mapping.text('type')) {
    case 'value':
      return when(options.key(String(cell)).has(), options.key(String(cell)));
    case 'range':
      return when(isWithin(options), options.at('result'));
    case 'special':
      return when(lookUp(SPECIALS, options.text('match'))?.(cell), options.at('result'));
    case 'regex': {
      if (typeof cell !== 'string') return undefined;
      const pattern = patternOf(options.text('pattern'));
      const found = when(pattern.test(cell), options.at('result'));
      return found?.text ? { ...found, text: pattern.replace(cell, found.text) } : found;
    }
    // The numbered forms, from before Grafana 8.
    case '1':
      return when(
        mapping.text('value') === String(cell) || mapping.number('value') === cell,
        mapping,
      );
    case '2':
      return when(
        mapping.text('from') === 'null'
          ? cell === null
          : mapping.text('from') !== '' && isWithin(mapping),
        mapping,
      );
  }
  return undefined;
}
