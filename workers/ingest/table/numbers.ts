import type { DecimalMark } from '../../model/import-report';
import { parseValue } from '../../model/numbers';

const MISSING = /^(?:|-+|[–—?]|n\/?a|null|nil|none|undefined|#n\/a|\\N)$/i;
const BOOLEANS = new Map(Object.entries({ true: 1, false: 0 }));

/** Fast path: no mark at all, so both readings agree. */
const INTEGER = /^-?\d{1,15}$/;
const POINTED = /^-?\d+(?:\.\d+)?$/;
/** A sign or a bracket, a currency, the digits, and a unit. A unit of letters needs a space first. */
const DRESSED =
  /^([-+(]?)(\p{Sc}?)\s?(-?)([\d.,](?:[\d.,'’\s]*\d)?\.?(?:[eE][-+]?\d+)?)(\s?(?:[%‰\p{Sc}]|°[CF]?)|\s[\p{L}/]{1,8})?(\)?)$/u;

const spelling = (mark: string, group: string): RegExp =>
  new RegExp(
    `^(\\d*|[1-9]\\d{0,2}(?:[${group}'’\\s]\\d{2,3})*[${group}'’\\s]\\d{3})(?:[${mark}](\\d*))?([eE].*)?$`,
  );
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: spelling('.', ','),
  comma: spelling(',', '.'),
};

/** A number in a cell: its value under each decimal mark that can read it, and its unit or ''. */
interface CellNumber extends Partial<Record<DecimalMark, number>> {
  unit: string;
}

export const isMissing = (cell: string): boolean => MISSING.test(cell);
export const readBoolean = (cell: string): number | undefined => BOOLEANS.get(cell.toLowerCase());

/** Whether digits were lost in reading a whole number. */
export function isRounded(cell: string, value: number): boolean {
  return Math.abs(value) >= 2 ** 53 && /^-?\d{1,30}$/.test(cell) && BigInt(cell) !== BigInt(value);
}

/** With ASCII digits and signs, and an accountant's trailing minus in front. */
function plainly(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^(.*\d)-$/, '-$1');
}

/** As `readCellNumber`, with a fast path for numbers as programs write them. */
export function readMarkedNumber(cell: string, mark: DecimalMark): CellNumber | undefined {
  const isPlain = mark === 'point' && cell.length < 40 && POINTED.test(cell);
  return isPlain ? { point: Number(cell), unit: '' } : readCellNumber(cell);
}

/** Reads a number as spreadsheets show it, such as `1.234,5`, `(12)`, `$3` or `45 %`. */
export function readCellNumber(cell: string): CellNumber | undefined {
  if (INTEGER.test(cell)) return { point: Number(cell), comma: Number(cell), unit: '' };
  const match = cell.length > 400 ? null : DRESSED.exec(plainly(cell));
  if (!match) {
    const value = readBoolean(cell) ?? parseValue(cell);
    return value === undefined ? undefined : { point: value, comma: value, unit: '' };
  }
  const [, sign, currency, lateSign, digits, unit = '', bracket] = match;
  if ((sign === '(') !== (bracket === ')') || (sign && lateSign)) return undefined;
  const isNegative = sign === '-' || sign === '(' || lateSign === '-';
  const [point, comma] = [SPELLINGS.point, SPELLINGS.comma].map((pattern) => {
    const [, whole = '', fraction = '', exponent = ''] = pattern.exec(digits) ?? [];
    const size = parseValue(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
    return size !== undefined && isNegative ? -size : size;
  });
  return (point ?? comma) === undefined
    ? undefined
    : { point, comma, unit: currency + unit.trim() };
}
