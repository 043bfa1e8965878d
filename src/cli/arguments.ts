import { parseArgs } from 'node:util';
import { FerulaError } from '../../workers/model/errors';
import type { Options, Values } from './command';

const LOOKS_LIKE_OPTION = /^--([a-z][a-z-]*(=|$)|$)/i;

/** No argument can hold a NUL, so one in front hides a dash from `parseArgs`. */
const hideDash = (arg: string) => (LOOKS_LIKE_OPTION.test(arg) ? arg : `\0${arg}`);
const reveal = (arg: string) => arg.replace(/^\0/, '');

export function asksForHelp(args: readonly string[]): boolean {
  const end = args.indexOf('--');
  return args.slice(0, end < 0 ? undefined : end).some((arg) => arg === '--help' || arg === '-h');
}

/** All options are long ones, so `-up`, `-1 ^ 2` and `-` are operands. */
export function parseArguments<O extends Options>(
  args: readonly string[],
  options: O,
): { operands: string[]; values: Values<O> } {
  const types = Object.entries(options).map(
    ([name, { value }]) => [name, { type: value ? 'string' : 'boolean' }] as const,
  );
  const { tokens } = parseArgs({
    args: args.map(hideDash),
    options: Object.fromEntries(types),
    strict: false,
    tokens: true,
  });

  const operands: string[] = [];
  const values: Record<string, string | string[] | boolean> = {};
  for (const token of tokens) {
    if (token.kind === 'positional') operands.push(reveal(token.value));
    if (token.kind !== 'option') continue;
    const { name, value, inlineValue } = token;
    if (!Object.hasOwn(options, name)) {
      const known = Object.keys(options).map((known) => `--${known}`);
      throw usageError(
        `There is no option --${name}. Choose from ${[...known, '--help'].join(', ')}.`,
      );
    }
    const option = options[name];
    const earlier = values[name];
    if (!option.value) {
      if (value !== undefined) throw usageError(`--${name} takes no value.`);
      values[name] = true;
    } else if (value === undefined || (!inlineValue && LOOKS_LIKE_OPTION.test(value))) {
      throw usageError(`--${name} needs a value: --${name} ${option.value}.`);
    } else if (option.multiple) {
      values[name] = [...(Array.isArray(earlier) ? earlier : []), reveal(value)];
    } else if (earlier !== undefined) {
      throw usageError(`--${name} is given twice. Give it once.`);
    } else {
      values[name] = reveal(value);
    }
  }
  return { operands, values: values as Values<O> };
}

export function usageError(message: string): FerulaError {
  return new FerulaError('input', message);
}
