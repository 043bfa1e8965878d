import { compareText, type Labels } from '../../model/labels';
import { formatDecimal, formatGeneral } from '../../model/numbers';
import { quote } from '../../model/quoting';

/** A `bigint` stands for Go's int, which a whole number in a template is. */
export type Value = string | number | bigint | Labels;

const VERB = /%([-+ 0]*)(\d{0,3})(?:\.(\d{0,2}))?([^]?)/g;
const GO_TYPES: Record<string, string> = { string: 'string', number: 'float64', bigint: 'int' };

/** As Go prints a value that no verb formats. */
export function show(value: Value): string {
  if (typeof value === 'number') return formatGeneral(value);
  if (typeof value !== 'object') return String(value);
  const names = Object.keys(value).sort(compareText);
  return `map[${names.map((name) => `${name}:${value[name]}`).join(' ')}]`;
}

/** Go's `Sprintf`, with its way of showing a verb that does not suit its value. */
export function printf(format: string, values: readonly Value[]): string {
  let next = 0;
  const text = format.replace(VERB, (_, flags: string, width: string, digits, verb: string) => {
    if (verb === '%') return '%';
    if (verb === '') return '%!(NOVERB)';
    if (next >= values.length) return `%!${verb}(MISSING)`;
    const value = values[next++];
    const precision = digits === undefined ? undefined : Number(digits);
    const body = spell(value, verb, precision);
    if (body === undefined) {
      return `%!${verb}(${GO_TYPES[typeof value]}=${spell(value, 'v', precision)})`;
    }
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    const plus = flags.includes('+') && verb !== 'v' ? '+' : flags.includes(' ') ? ' ' : '';
    const signed = isNumber && !/^[-+]/.test(body) ? plus + body : body;
    if (flags.includes('-')) return signed.padEnd(Number(width));
    if (!flags.includes('0') || !/\d/.test(signed)) return signed.padStart(Number(width));
    return signed.replace(/(?=\d)/, '0'.repeat(Math.max(0, Number(width) - signed.length)));
  });
  const extra = values.slice(next).map((value) => `${GO_TYPES[typeof value]}=${show(value)}`);
  return extra.length > 0 ? `${text}%!(EXTRA ${extra.join(', ')})` : text;
}

function spell(value: Value, verb: string, precision?: number): string | undefined {
  if (typeof value === 'object') return show(value);
  if (typeof value === 'bigint') return 'dv'.includes(verb) ? String(value) : undefined;
  if (typeof value === 'string') {
    const cut = [...value].slice(0, precision).join('');
    return verb === 'q' ? quote(cut) : 'sv'.includes(verb) ? cut : undefined;
  }
  if (!'eEfFgGv'.includes(verb)) return undefined;
  if (!Number.isFinite(value)) return formatDecimal(value);
  const size = Math.abs(value);
  const style = { e: scientific, f: fixed, g: general, v: general }[verb.toLowerCase()] ?? general;
  const text = (value < 0 || Object.is(value, -0) ? '-' : '') + style(size, precision);
  return /[EG]/.test(verb) ? text.toUpperCase() : text;
}

/** Go rounds an exact half to the even digit, where JavaScript rounds it up. */
function halfToEven(spellWith: (digits: number) => string, digits: number): string {
  const [mantissa, exponent] = spellWith(100).split('e');
  const cut = mantissa.indexOf('.') + 1 + digits;
  const kept = mantissa.slice(0, cut).replace(/\.$/, '');
  if (!/^50*$/.test(mantissa.slice(cut)) || /[13579]$/.test(kept)) return spellWith(digits);
  return exponent ? `${kept}e${exponent}` : kept;
}

function fixed(size: number, digits = 6): string {
  if (size >= 1e21) return `${BigInt(size)}${(0).toFixed(digits).slice(1)}`;
  return halfToEven((n) => size.toFixed(n), digits);
}

function scientific(size: number, digits = 6): string {
  return halfToEven((n) => size.toExponential(n), digits).replace(/(e[+-])(\d)$/, '$10$2');
}

function general(size: number, precision?: number): string {
  if (precision === undefined) return formatGeneral(size);
  const digits = Math.max(1, precision);
  const [mantissa, exponent] = scientific(size, digits - 1).split('e');
  const trim = (text: string) => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  const power = Number(exponent);
  if (power < -4 || power >= digits) return `${trim(mantissa)}e${exponent}`;
  return trim(fixed(size, Math.min(99, digits - 1 - power)));
}
