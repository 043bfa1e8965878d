import { labelValue, type Labels } from '../../model/labels';
import { parseValue } from '../../model/numbers';
import { unquote } from '../../model/quoting';
import { HUMANIZERS } from './humanize';
import { printf, show, type Value } from './printf';

/** The sample that an alert's expression gave. */
export interface Subject {
  labels: Labels;
  value: number;
}

/** Throws where Go would fail, such as on `humanize` of a word. */
export type Compute = (subject: Subject) => Value;

/** Its message is the word that was not understood. */
export class Unsupported extends Error {}

const TOKEN = /"(?:[^"\\]|\\.)*"|`[^`]*`|[|()]|[^\s|()]+/g;
const DEEPEST = 20;

function asNumber(value: Value): number {
  const number =
    typeof value === 'bigint' || typeof value === 'number'
      ? Number(value)
      : parseValue(show(value));
  if (number === undefined) throw new TypeError(`"${show(value)}" is not a number`);
  return number;
}

type Call = (values: Value[]) => Value;

const FUNCTIONS = new Map<string, { least: number; most: number; call: Call }>([
  ['printf', { least: 1, most: Infinity, call: ([format, ...rest]) => printf(show(format), rest) }],
  [
    'index',
    {
      least: 2,
      most: 2,
      call: ([map, key]) => (typeof map === 'object' ? labelValue(map, show(key)) : ''),
    },
  ],
  ...Object.entries(HUMANIZERS).map(([name, humanize]) => {
    const call: Call = ([value]) => humanize(asNumber(value));
    return [name, { least: 1, most: 1, call }] as const;
  }),
]);

/** Compiles what stands between `{{` and `}}`. Throws `Unsupported`. */
export function compilePipeline(source: string): Compute {
  const tokens = [...(source.match(TOKEN) ?? [])];

  function pipeline(depth: number): Compute {
    let compute = command(depth);
    while (tokens[0] === '|') {
      tokens.shift();
      compute = command(depth, compute);
    }
    return compute;
  }

  function command(depth: number, piped?: Compute): Compute {
    const name = tokens[0];
    const known = FUNCTIONS.get(name);
    if (!known && piped) throw new Unsupported(name ?? '|');
    if (!known) return operand(depth);
    tokens.shift();
    const inputs: Compute[] = [];
    while (tokens.length > 0 && tokens[0] !== '|' && tokens[0] !== ')') inputs.push(operand(depth));
    if (piped) inputs.push(piped);
    if (inputs.length < known.least || inputs.length > known.most)
      throw new Unsupported(source.trim());
    return (subject) => known.call(inputs.map((input) => input(subject)));
  }

  function operand(depth: number): Compute {
    const token = tokens.shift() ?? '{{}}';
    if (token !== '(' || depth > DEEPEST) return term(token);
    const inner = pipeline(depth + 1);
    if (tokens.shift() !== ')') throw new Unsupported(source.trim());
    return inner;
  }

  const compute = pipeline(0);
  if (tokens.length > 0) throw new Unsupported(tokens[0]);
  return compute;
}

function term(token: string): Compute {
  const refuse = (): never => {
    throw new Unsupported(token);
  };
  if (/^(?:\$value|\$?\.Value)$/.test(token)) return ({ value }) => value;
  const path = /^(?:\$labels|\$?\.Labels)(?:\.([\p{L}\d_]+))?$/u.exec(token);
  if (path) return ({ labels }) => (path[1] ? labelValue(labels, path[1]) : labels);
  let constant: Value;
  if (/^(["`])[^]*\1$/.test(token)) constant = unquote(token, refuse);
  else if (/^-?\d+$/.test(token)) constant = BigInt(token);
  else constant = (/^[-+.\d]/.test(token) ? parseValue(token) : undefined) ?? refuse();
  return () => constant;
}
