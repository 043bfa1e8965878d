import { seededRandom } from '../../model/random';
import type { RangeQuery } from '../../model/source';
import { randomTokens } from '../syntax/testing/random-query';
import { SPAN, START } from './random-series';

const choices = (text: string) => text.split(' | ');
const seconds = (share: number) => (START + share * SPAN) / 1000;

/**
 * Queries in the language of 2.42 over `randomSeries`. A server adds series up in no fixed order,
 * and its transcendental functions round otherwise, so whatever would turn a last bit into a jump
 * is given only a VECTOR, which is exact. An ORDERED one has its series in a fixed order too.
 * `@` is left out where 2.42 gets it wrong: on nested subqueries, `timestamp` and `predict_linear`.
 */
const RULES = {
  QUERY: choices(
    'VECTOR | VECTOR | VECTOR | ORDERED | ORDERED | ROUNDED | ROUNDED | SCALAR | MATRIX',
  ),
  ROUNDED: choices(
    'sum GROUPING ( VECTOR ) | avg GROUPING ( VECTOR ) | CURVE ( VECTOR ) | VECTOR ^ NUMBER | ' +
      '( VECTOR ) atan2 MATCHING ( VECTOR ) | ( VECTOR ) atan2 SCALAR',
  ),
  VECTOR: choices(
    'ORDERED | ORDERED | ORDERED | ORDERED | - ( VECTOR ) | MATH ( VECTOR ) | OVER_TIME ( SUBQUERY ) | ' +
      'OVER_TIME ( SUBQUERY ) | SUM GROUPING ( ORDERED ) | PICK GROUPING ( VECTOR ) | ' +
      'quantile GROUPING ( SHARE , VECTOR ) | count_values GROUPING ( TARGET , VECTOR ) | ' +
      'TOP GROUPING ( COUNT , ORDERED ) | ( VECTOR ) OPERATOR ( SCALAR ) | ( SCALAR ) OPERATOR ( VECTOR ) | ' +
      '( VECTOR ) OPERATOR MATCHING ( VECTOR ) | ( VECTOR ) OPERATOR MATCHING ( VECTOR ) | ' +
      '( VECTOR ) OPERATOR on ( instance ) group_left ( version ) build | ' +
      '( VECTOR ) SET ON ( VECTOR ) | ( VECTOR ) SET ON ( VECTOR ) | round ( VECTOR , SCALAR ) | ' +
      'clamp ( VECTOR , SCALAR , SCALAR ) | clamp_min ( VECTOR , SCALAR ) | clamp_max ( VECTOR , SCALAR ) | ' +
      'label_replace ( VECTOR , TARGET , TEMPLATE , SOURCE , PATTERN ) | ' +
      'label_join ( VECTOR , TARGET , "-" , SOURCE , SOURCE ) | vector ( SCALAR ) | ' +
      'histogram_quantile ( SHARE , BUCKETS ) | histogram_quantile ( SHARE , BUCKETS ) | ' +
      'DATE ( ( VECTOR ) * 12345678 ) | DATE ( ) | timestamp ( SELECTOR SHIFT ) | timestamp ( - ( VECTOR ) )',
  ),
  ORDERED: choices(
    'SELECTOR MOVE | SELECTOR MOVE | COUNTER ( RANGE ) | COUNTER ( RANGE ) | OVER_TIME ( RANGE ) | ' +
      'OVER_TIME ( RANGE ) | SLIDING ( RANGE ) | quantile_over_time ( SHARE , RANGE ) | ' +
      'predict_linear ( SELECTOR [ DURATION ] SHIFT , NUMBER ) | holt_winters ( RANGE , 0.3 , FACTOR )',
  ),
  BUCKETS: choices(
    'wait_bucket MOVE | rate ( wait_bucket [ DURATION ] ) | VECTOR | ' +
      'sum by ( le , LABEL ) ( increase ( wait_bucket [ DURATION ] ) )',
  ),
  SCALAR: choices(
    'NUMBER | NUMBER | NUMBER | time ( ) % 100 | pi ( ) | scalar ( VECTOR ) | scalar ( max ( heat ) ) | ' +
      '- ( SCALAR ) | ( SCALAR ) ARITHMETIC ( SCALAR ) | ( SCALAR ) COMPARISON bool ( SCALAR )',
  ),
  MATRIX: choices('RANGE | SUBQUERY'),
  RANGE: choices('SELECTOR [ DURATION ] MOVE'),
  SUBQUERY: choices(
    '( VECTOR ) [ 5m : ] SHIFT | ( ORDERED ) [ 3m : STEP ] MOVE | ( VECTOR ) [ 10m : STEP ]',
  ),
  SELECTOR: choices(
    'heat | heat | load | load | requests_total | METRIC { MATCHER } | METRIC { MATCHER } | ' +
      'METRIC { MATCHER , MATCHER } | { __name__ =~ "heat|load" , MATCHER }',
  ),
  METRIC: choices('heat | load | requests_total | requests_total | build | wait_bucket | missing'),
  MATCHER: choices(
    'job = "api" | instance = "b1" | instance =~ "a.|b1" | zone != "" | zone = "" | code != "500" | ' +
      'zone !~ "z[12]" | job =~ "(?i)DB"',
  ),
  MOVE: choices(
    ` |  |  |  | SHIFT | SHIFT | @ ${seconds(0.5)} | @ ${seconds(0.26)} SHIFT | @ start ( ) | @ end ( )`,
  ),
  SHIFT: choices(' | offset 1m | offset 7m3s | offset -90s'),
  DURATION: choices('15s | 30s | 1m | 1m | 2m1s | 5m | 5m | 20m'),
  STEP: choices('10s | 15s | 47s | 2m'),
  COUNTER: choices('rate | rate | increase | delta'),
  SLIDING: choices('min_over_time | max_over_time'),
  OVER_TIME: choices(
    'COUNTER | SLIDING | irate | idelta | deriv | changes | resets | avg_over_time | sum_over_time | ' +
      'count_over_time | last_over_time | present_over_time | absent_over_time | stddev_over_time | ' +
      'stdvar_over_time',
  ),
  MATH: choices('abs | ceil | floor | round | sqrt | sgn | deg | rad | absent | sort | sort_desc'),
  CURVE: choices(
    'exp | ln | log2 | log10 | atan | sinh | cosh | tanh | asinh | acosh | atanh | asin | acos',
  ),
  DATE: choices(
    'minute | hour | day_of_week | day_of_month | day_of_year | days_in_month | month | year',
  ),
  SUM: choices('sum | sum | avg | avg | stddev | stdvar'),
  PICK: choices('min | max | count | group'),
  TOP: choices('topk | bottomk'),
  GROUPING: choices(
    ' | by ( LABEL ) | by ( LABEL , LABEL ) | without ( LABEL ) | without ( LABEL , LABEL )',
  ),
  LABEL: choices('job | instance | instance | zone | code | __name__'),
  OPERATOR: choices('ARITHMETIC | ARITHMETIC | COMPARISON | COMPARISON bool'),
  ARITHMETIC: choices('+ | - | * | / | %'),
  COMPARISON: choices('== | != | < | <= | > | >='),
  SET: choices('and | or | unless'),
  ON: choices(' | on ( LABEL ) | ignoring ( LABEL ) | on ( )'),
  MATCHING: choices(
    ' |  | ON | on ( instance ) | ignoring ( code ) group_left ( ) | on ( instance ) group_right ( zone ) | ' +
      'on ( job , instance ) group_left ( code )',
  ),
  NUMBER: choices('0 | 1 | 2 | 0.5 | -3 | 10 | 25.25 | NaN | Inf'),
  SHARE: choices('0 | 0.25 | 0.5 | 0.9 | 0.99 | 1 | 1.5 | -1 | NaN'),
  FACTOR: choices('0.1 | 0.5 | 0.9 | 1'),
  COUNT: choices('0 | 1 | 2 | 2.9 | 3 | 5 | 100 | NaN'),
  TARGET: choices('"new" | "new" | "job" | "instance" | "__name__"'),
  SOURCE: choices('"instance" | "job" | "zone" | "__name__"'),
  TEMPLATE: choices('"$1" | "x${1}y" | "same" | ""'),
  PATTERN: choices('"(.*)" | "(.).+" | "a(.)" | ""'),
};

/** A query with the steps to run it at. One without a step is an instant query, at `end`. */
export function randomRequest(seed: number): RangeQuery {
  const random = seededRandom(~seed);
  const pick = (options: number[]) => options[Math.floor(random() * options.length)];
  const start = START + 5000 * Math.floor((random() * SPAN) / 6000) - pick([0, 0, 1, 60_000]);
  const step = pick([0, 0, 5000, 15_000, 37_000, 60_000, 300_000]);
  const query = randomTokens(RULES, seed).join(' ');
  // 2.42 runs a subquery on past the last step to the range's end, and may fail on what is there.
  const overhang = query.includes(' : ') ? 0 : pick([0, step / 2]);
  return { query, start, end: start + step * pick([1, 9, 40]) + overhang, step };
}
