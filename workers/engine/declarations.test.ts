import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileOf } from '../ingest/testing/importing';
import { openEngine, run } from './testing/stored';

const T = 1_700_000_000_000;
const COLUMNS = ['site', 'host', 'code', 'note'];
const TEXTS = ['a', 'b', '1', 'disk full', 'full disk', 'é'];

const sometimes = <T>(values: fc.Arbitrary<T>) => fc.option(values, { freq: 4, nil: undefined });
const text = fc.constantFrom(...TEXTS);
const number = fc.integer({ min: -1, max: 3 });
const row = fc.tuple(sometimes(text), sometimes(text), sometimes(number), sometimes(text));

const literal = fc.oneof(
  fc.constantFrom('', ...TEXTS).map((value) => `'${value}'`),
  number.map(String),
);
const column = fc.constantFrom(...COLUMNS);
const operator = fc.constantFrom('=', '=', '=', '!=', '<', '<=', '>', '>=');
const { filter } = fc.letrec<{ filter: string }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(column, operator, literal).map((words) => words.join(' ')),
    fc.tuple(column, literal, literal).map(([name, a, b]) => `${name} IN (${a}, ${b})`),
    fc.tuple(column, text).map(([name, words]) => `MATCHPHRASE(${name}, '${words}')`),
    fc.tuple(column, text).map(([name, words]) => `${name} =~ /^(${words}|)$/`),
    fc.tuple(operator, fc.nat(30)).map(([op, offset]) => `time ${op} ${T + offset}ms`),
    tie('filter').map((operand) => `NOT (${operand})`),
    fc
      .tuple(tie('filter'), fc.constantFrom('AND', 'OR'), tie('filter'))
      .map(([a, word, b]) => `(${a}) ${word} (${b})`),
  ),
}));

const clause = (name: string, columns: string[]) =>
  fc.shuffledSubarray(columns, { maxLength: 2 }).map((key) => (key[0] ? `${name} ${key}` : ''));
const clauses = fc.tuple(
  clause('PRIMARYKEY', [...COLUMNS, 'time']),
  clause('SORTKEY', [...COLUMNS, 'time']),
  clause('SHARDKEY', COLUMNS),
  clause('INDEXTYPE text INDEXLIST', ['site', 'note']),
  fc.constantFrom('TYPE hash', 'TYPE range'),
);

test('SELECT finds the same rows under any keys, shards, index and fragment size', async () => {
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 30, size: 'max' }),
    clauses,
    fc.integer({ min: 1, max: 5 }),
    fc.array(filter, { minLength: 10, maxLength: 10 }),
    async (rows, declaration, fragmentRows, filters) => {
      const lines = rows.map(([site, host, code, note], at) => {
        const tags = Object.entries({ site, host }).filter(([, value]) => value);
        const key = ['m', ...tags.map((tag) => tag.join('=').replace(' ', '\\ '))];
        const fields = [`n=${at}`, code !== undefined && `code=${code}`, note && `note="${note}"`];
        return `${key} ${fields.filter(Boolean)} ${T + at}`;
      });
      const [plain, declared] = [await openEngine(), await openEngine()];
      await plain.importFiles([fileOf(lines.join('\n'))]);
      await declared.setSettings({ fragmentRows });
      await run(declared, `CREATE MEASUREMENT m WITH ${declaration.join(' ')}`);
      // The first row comes alone, so that its part lacks some columns, and then again.
      await declared.importFiles([fileOf(lines[0])]);
      await declared.importFiles([fileOf(lines.join('\n'))]);
      for (const where of filters) {
        const select = `SELECT n FROM m WHERE ${where}`;
        expect(await run(declared, select), where).toEqual(await run(plain, select));
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 60 });
});

test('a field that is a key is deleted only with its whole rows', async () => {
  const engine = await openEngine();
  await run(engine, 'CREATE MEASUREMENT m (k int, v float) WITH PRIMARYKEY k');
  await run(engine, 'INSERT m,h=a k=1i,v=1 1700000000\nINSERT m,h=a k=2i,v=2 1700000000');
  const remove = (selector: string) => engine.deleteSeries({ db: 'prom', match: [selector] });
  await expect(remove('m_k')).rejects.toThrow('"k" is a key of the measurement "m"');
  expect(await run(engine, 'SELECT v FROM m')).toHaveLength(2);
  await remove('{h="a"}');
  expect(await engine.imports()).toEqual([]);
});
