/** The shortest decimal that reads back the same, never with an exponent: Go's `'f'` format. */
export function formatDecimal(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const text = String(value);
  if (!text.includes('e')) return text;
  const [mantissa, power] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const exponent = Number(power);
  const magnitude =
    exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : digits.padEnd(exponent + 1, '0');
  return value < 0 ? `-${magnitude}` : magnitude;
}

/** A sample's value as the HTTP API spells it: with an exponent below 1e-6 and from 1e21. */
export function formatValue(value: number): string {
  return formatWithin(value, 1e-6, 1e21);
}

/** A number as Prometheus's messages spell it: Go's `%g`, with an exponent below 1e-4 and from 1e6. */
export function formatGeneral(value: number): string {
  return formatWithin(value, 1e-4, 1e6);
}

/** A number as OpenMetrics spells `le` and `quantile`, where a whole number ends in `.0`. */
export function formatOpenMetrics(value: number): string {
  if (value === 0) return '0.0';
  const text = formatGeneral(value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function formatWithin(value: number, smallest: number, tooLarge: number): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size) || (size >= smallest && size < tooLarge)) {
    return formatDecimal(value);
  }
  return value.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

/** Reads a float as Go does, `+Inf` and `NaN` included. Undefined for anything else, or on overflow. */
export function parseValue(text: string): number | undefined {
  const value = DECIMAL.test(text) ? Number(text) : parseHexadecimal(text);
  if (value !== undefined) return Number.isFinite(value) ? value : undefined;
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return text.toLowerCase() === 'nan' ? NaN : undefined;
}

function parseHexadecimal(text: string): number | undefined {
  const match = HEXADECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power] = match;
  const size = parseInt(whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length);
  return sign === '-' ? -size : size;
}
