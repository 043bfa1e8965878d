import { DictionaryUnion } from '../../model/dictionary-union';
import { compareText } from '../../model/labels';
import { sortedOrder } from '../../model/paced-sort';
import type { LabelColumn } from '../../model/scan';
import type { Meter } from '../runtime/meter';

/** Builds a column from each series' value, which `valueOf` gives once for each. */
export async function encodeColumn(
  meter: Meter,
  count: number,
  valueOf: (series: number) => string,
): Promise<LabelColumn> {
  const texts = [''];
  const places = new Map([['', 0]]);
  const codes = new Uint32Array(count);
  await meter.each(count, (series) => {
    const text = valueOf(series);
    meter.count(text.length);
    if (!places.has(text)) places.set(text, texts.push(text) - 1);
    codes[series] = places.get(text) ?? 0;
  });
  const order = await sortedOrder(meter, texts.length, (a, b) => compareText(texts[a], texts[b]));
  const ranks = new Uint32Array(texts.length);
  const values: string[] = [];
  await meter.each(texts.length, (rank) => {
    ranks[order[rank]] = rank;
    values.push(texts[order[rank]]);
  });
  return { codes: translate(codes, ranks, codes), values };
}

/** One column after another, under one dictionary. */
export async function joinColumns(
  meter: Meter,
  first: LabelColumn,
  second: LabelColumn,
): Promise<LabelColumn> {
  const union = new DictionaryUnion(first.values, second.values);
  while (!union.isWhole) if (meter.spend(16 * union.advance(1024))) await meter.pause();
  const [firstCodes, secondCodes] = union.renumbered;
  const codes = new Uint32Array(first.codes.length + second.codes.length);
  translate(first.codes, firstCodes, codes);
  translate(second.codes, secondCodes, codes.subarray(first.codes.length));
  return { codes, values: union.values };
}

/** Writes each code's entry in `table` to `into`. */
function translate(codes: Uint32Array, table: Uint32Array, into: Uint32Array): Uint32Array {
  for (let i = 0; i < codes.length; i++) into[i] = table[codes[i]];
  return into;
}

export function isConstant({ codes }: LabelColumn): boolean {
  for (let i = 1; i < codes.length; i++) if (codes[i] !== codes[0]) return false;
  return true;
}
