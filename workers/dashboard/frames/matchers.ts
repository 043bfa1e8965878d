import { Unsupported } from '../dashboard';
import { lookUp, type Json } from '../json';
import { patternOf } from '../pattern';
import { isNamed, toNumber, type Field, type Frame } from './frame';
import { reducerOf } from './reducers';

export const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
  eq: (a, b) => a === b,
  neq: (a, b) => a !== b,
};

const MATCHERS: Record<string, (options: Json, field: Field, frame: Frame) => boolean> = {
  byName: (options, field) => isNamed(field, options.text()),
  byNames: (options, field) =>
    field.type !== 'time' &&
    options.texts('names').some((name) => isNamed(field, name)) !==
      (options.text('mode') === 'exclude'),
  byRegexp: (options, field) => patternOf(options.text()).test(field.title),
  byFrameRefID: (options, field, frame) => (field.refId ?? frame.refId) === options.text(),
  byType: (options, field) => field.type === options.text(),
  byValue(options, field) {
    const id = options.text('reducer');
    const value = toNumber(reducerOf(id).reduce(field.values));
    const compare = lookUp(COMPARISONS, options.text('op'));
    return id.startsWith('allIs') ? value === 1 : !!compare?.(value, options.number('value') ?? 0);
  },
};

/** Whether an override's matcher picks a field. */
export function matchesField(matcher: Json, field: Field, frame: Frame): boolean {
  const test = lookUp(MATCHERS, matcher.text('id'));
  if (!test) throw new Unsupported('matcher', matcher.text('id'));
  return test(matcher.at('options'), field, frame);
}
