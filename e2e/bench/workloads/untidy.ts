import { seededRandom } from '../../../workers/model/random';
import type { Row } from './files';
import { fleet } from './fleet';
import type { Workload } from './workload';

/** The fleet as real files spoil it, one way at a time. */
export const UNTIDY: Record<string, Workload> = {
  'jittered timestamps': spoil('jittered', function* (rows, random) {
    for (const row of rows) yield { ...row, time: row.time + Math.floor(random() * 1000) };
  }),
  'full-precision floats': fleet('full-precision', { fullPrecision: true }),
  'shuffled lines': spoil('shuffled', (rows, random) => shuffle([...rows], random)),
  'changing field order': spoil('field-order', function* (rows, random) {
    for (const row of rows) yield { ...row, fields: shuffle(row.fields, random) };
  }),
};

function spoil(name: string, change: (rows: Iterable<Row>, random: () => number) => Iterable<Row>) {
  const tidy = fleet(name);
  return { ...tidy, rows: () => change(tidy.rows(), seededRandom(2)) };
}

function shuffle<T>(items: T[], random: () => number): T[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}
