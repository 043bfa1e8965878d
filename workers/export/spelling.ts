import { escapeKey, escapeMeasurement } from '../model/line-escapes';
import { formatValue } from '../model/numbers';
import type { FieldColumn, FieldType } from '../model/rows';

/** No escape exists for a line end or a final backslash, and a reader skips leading tabs. */
const UNWRITABLE_KEY = /^$|^\t|[\r\n]|\\$/;
const UNWRITABLE_MEASUREMENT = /^[#\ufeff]|\0/;

/** A tag's name or value, or a field's name. Undefined where line protocol cannot spell it. */
export function spellKey(text: string): string | undefined {
  return UNWRITABLE_KEY.test(text) ? undefined : escapeKey(text);
}

export function spellMeasurement(name: string): string | undefined {
  const isUnwritable = UNWRITABLE_KEY.test(name) || UNWRITABLE_MEASUREMENT.test(name);
  return isUnwritable ? undefined : escapeMeasurement(name);
}

/** The largest integers were rounded up, past their type, when they were read. */
function spellInteger(value: number, bits: number): string {
  if (Number.isSafeInteger(value)) return formatValue(value);
  return String(BigInt(value) - (value === 2 ** bits ? 1n : 0n));
}

const SPELLINGS: Record<FieldType, (value: number, texts?: readonly string[]) => string> = {
  float: formatValue,
  integer: (value) => `${spellInteger(value, 63)}i`,
  unsigned: (value) => `${spellInteger(value, 64)}u`,
  boolean: (value) => String(value !== 0),
  string: (value, texts = []) => `"${texts[value].replace(/["\\]/g, '\\$&')}"`,
};

export function spellValue({ type, values, texts }: FieldColumn, position: number): string {
  return SPELLINGS[type](values[position], texts);
}

/** In nanoseconds. */
export function spellTimestamp(time: number, nanos: number): string {
  if (time > 0) return `${time}${String(nanos).padStart(6, '0')}`;
  return String(BigInt(time) * 1_000_000n + BigInt(nanos));
}
