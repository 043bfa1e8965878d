import { reaches, type Dialect } from '../dialect';
import type { ValueType } from './ast';

export interface Signature {
  /** The last of these repeats, up to `most` arguments. */
  parameters: readonly ValueType[];
  fewest: number;
  most: number;
  returns: ValueType;
  /** The first version that has it, and the first that has it no more. */
  since?: string;
  until?: string;
}

type Entry = readonly [names: string, parameters: ValueType[], options?: Partial<Signature>];

function table(entries: Entry[]): ReadonlyMap<string, Signature> {
  return new Map(
    entries.flatMap(([names, parameters, options]) => {
      const { length } = parameters;
      const usual: Signature = { parameters, fewest: length, most: length, returns: 'vector' };
      return names.split(' ').map((name) => [name, { ...usual, ...options }] as const);
    }),
  );
}

export const FUNCTIONS = table([
  ['abs ceil floor exp sqrt ln log2 log10 sgn deg rad', ['vector']],
  ['sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh', ['vector']],
  ['round', ['vector', 'scalar'], { fewest: 1 }],
  ['clamp', ['vector', 'scalar', 'scalar']],
  ['clamp_min clamp_max', ['vector', 'scalar']],

  ['absent sort sort_desc timestamp', ['vector']],
  ['start_timestamp', ['vector'], { since: '3.14' }],
  ['minute hour month year', ['vector'], { fewest: 0 }],
  ['day_of_week day_of_month day_of_year days_in_month', ['vector'], { fewest: 0 }],

  ['rate increase delta irate idelta deriv changes resets', ['matrix']],
  ['avg_over_time sum_over_time min_over_time max_over_time count_over_time', ['matrix']],
  ['last_over_time present_over_time absent_over_time', ['matrix']],
  ['stddev_over_time stdvar_over_time', ['matrix']],
  ['mad_over_time', ['matrix'], { since: '2.49' }],
  ['ts_of_last_over_time ts_of_min_over_time ts_of_max_over_time', ['matrix'], { since: '3.5' }],
  ['first_over_time ts_of_first_over_time', ['matrix'], { since: '3.7' }],
  ['quantile_over_time', ['scalar', 'matrix']],
  ['predict_linear', ['matrix', 'scalar']],
  ['holt_winters', ['matrix', 'scalar', 'scalar'], { until: '3.0' }],
  ['double_exponential_smoothing', ['matrix', 'scalar', 'scalar'], { since: '3.0' }],

  ['histogram_count histogram_sum', ['vector']],
  ['histogram_stddev histogram_stdvar', ['vector'], { since: '2.48' }],
  ['histogram_avg', ['vector'], { since: '2.51' }],
  ['histogram_quantile', ['scalar', 'vector']],
  ['histogram_quantiles', ['vector', 'string', 'scalar'], { most: 12, since: '3.11' }],
  ['histogram_fraction', ['scalar', 'scalar', 'vector']],

  ['label_replace', ['vector', 'string', 'string', 'string', 'string']],
  ['label_join', ['vector', 'string', 'string', 'string'], { fewest: 3, most: Infinity }],
  [
    'sort_by_label sort_by_label_desc',
    ['vector', 'string'],
    { fewest: 1, most: Infinity, since: '2.49' },
  ],
  ['info', ['vector', 'vector'], { fewest: 1, since: '2.55' }],

  ['vector', ['scalar']],
  ['scalar', ['vector'], { returns: 'scalar' }],
  ['time pi', [], { returns: 'scalar' }],
  ['start end range step', [], { returns: 'scalar', since: '3.12' }],
  ['min_of max_of', ['scalar', 'scalar'], { returns: 'scalar', since: '3.13' }],
]);

export const AGGREGATIONS = table([
  ['sum avg min max count group stddev stdvar', ['vector']],
  ['quantile topk bottomk', ['scalar', 'vector']],
  ['count_values', ['string', 'vector']],
  ['limitk limit_ratio', ['scalar', 'vector'], { since: '2.54' }],
]);

export function isAvailable({ since, until }: Signature, { version }: Dialect): boolean {
  return (!since || reaches(version, since)) && !(until && reaches(version, until));
}
