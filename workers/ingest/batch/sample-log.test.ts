import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EVERY_ROW } from '../../model/predicate';
import { Pacer } from '../../model/task';
import { ALL_TIME } from '../../model/time';
import { storeSeries } from '../series-writer';
import { importOne, openStore } from '../testing/importing';

const SECOND = 1_700_000_000;
/** The second and third are one series in two spellings. */
const SERIES = [
  ['up', []],
  [
    'up',
    [
      ['a', 'longer-than-a-word'],
      ['b', '1'],
    ],
  ],
  [
    'up',
    [
      ['b', '1'],
      ['a', 'longer-than-a-word'],
    ],
  ],
  [
    'up',
    [
      ['a', 'longer-than-a-word'],
      ['b', '12'],
    ],
  ],
  ['up_too', []],
];

/** Scrapes in which lines go missing, come twice, or have another time, with comments between. */
const anyLine = fc.record({
  isMissing: fc.nat(7).map((n) => n === 0),
  shift: fc.oneof({ weight: 9, arbitrary: fc.constant(0) }, fc.constantFrom(-1, 0.5, 0.0005)),
  value: fc.oneof({ weight: 3, arbitrary: fc.constant('0') }, fc.constantFrom('-0', '1.5', 'NaN')),
  comments: fc.constantFrom(0, 0, 0, 0, 2),
});
const anyScrapes = fc.array(fc.array(anyLine, { minLength: 5, maxLength: 5 }), {
  minLength: 1,
  maxLength: 25,
  size: 'max',
});

function spell(scrapes, spellLine) {
  const lines = scrapes.flatMap((scrape, number) =>
    scrape.flatMap(({ isMissing, shift, value, comments }, i) => {
      const line = spellLine(...SERIES[i], value, SECOND + number + shift);
      return isMissing && i > 0 ? [] : [...Array(comments).fill('#'), line];
    }),
  );
  return lines.join('\n');
}

const asLineProtocol = (name, tags, value, time) =>
  `${[name, ...tags.map((tag) => tag.join('='))]} value=${value} ${Math.round(time * 1e6)}`;
const asOpenMetrics = (name, tags, value, time) =>
  `${name}${tags.length ? `{${tags.map(([k, v]) => `${k}="${v}"`)}}` : ''} ${value} ${time}`;

async function outcomeOf(text) {
  const { samples, report, store } = await importOne(text);
  const values = [];
  for await (const { fields } of store.snapshot().rows('prom', 'up', EVERY_ROW, new Pacer())) {
    values.push(
      ...fields.filter(({ name }) => name === 'value').flatMap((field) => [...field.values]),
    );
  }
  const { overwrites, overwritten, repeated, hidden } = report;
  return { samples, values, overwrites, overwritten, repeated, hidden };
}

test('logged rows come out as those in columns do, wherever a row of text ends the log', async () => {
  // The text is no sample, and a measurement that starts with it is never logged.
  const texts = ['up', 'up_too'].map((name) => `${name} note="x" ${SECOND}000000\n`).join('');
  await fc.assert(
    fc.asyncProperty(anyScrapes, fc.nat(), async (scrapes, place) => {
      const lines = spell(scrapes, asLineProtocol);
      const plain = await outcomeOf(texts + lines);
      expect(await outcomeOf(`#\n#\n${lines}`)).toEqual(plain);
      expect(await outcomeOf(`#\n#\n${spell(scrapes, asOpenMetrics)}`)).toEqual(plain);
      const ended = lines.split('\n');
      ended.splice(place % ended.length, 0, texts.trim());
      expect((await outcomeOf(ended.join('\n'))).samples).toEqual(plain.samples);
    }),
    { seed: 15, numRuns: 40 },
  );
});

test('a guessed series is not taken for a longer one', async () => {
  const scrape = (time, last) => `first 1 ${time}\n${last} 2 ${time}\n`;
  const lasts = ['long_name', 'long_name', 'long_name {a="b"}', 'long_name', 'long_name_too'];
  const { samples } = await importOne(lasts.map((last, i) => scrape(SECOND + i, last)).join(''));
  const names = samples.map((sample) => sample.split(' ')[0]).filter((name) => name !== 'first');
  expect(names).toEqual([...Array(3).fill('long_name'), 'long_name{a="b"}', 'long_name_too']);
});

test('a measurement with a new tag name in every line is refused at the limit', async () => {
  const lines = (count) => Array.from({ length: count }, (_, i) => `m,k${i}=a value=1 ${SECOND}`);
  await expect(importOne(lines(20_000).join('\n'))).rejects.toThrow(
    '"m" has more than the limit of 4,000 different tag names',
  );
});

test('whole series keep every bit of their values', async () => {
  const { store } = await openStore();
  const bits = [0x7ff8_0000_0000_0001n, 0x7ff0_0000_0000_0003n, 0xfff8_0000_0000_0007n, 1n << 63n];
  const lists = [...bits.flatMap((own) => [[own], [own, own, own], [0n, 0n, own]]), bits];
  const series = lists.map((list, i) => ({
    labels: { __name__: `m${String(i).padStart(2, '0')}` },
    samples: {
      times: Float64Array.from(list.keys()),
      values: new Float64Array(BigUint64Array.from(list).buffer),
    },
  }));
  await store.write((tx) =>
    storeSeries(tx.beginImport({ kind: 'pull', name: 'bits' }), 'db', series),
  );
  const set = await store.snapshot().reader('db').select([], ALL_TIME, new Pacer());
  const read = lists.map((_, i) => [...new BigUint64Array(set.samples(i).values.slice().buffer)]);
  expect(read).toEqual(lists);
});
