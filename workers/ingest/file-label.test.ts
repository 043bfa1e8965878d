import { expect, it } from 'vitest';
import { importNotes, importWarnings } from '../model/import-sentences';
import { fileOf, importOne, openStore, samplesIn } from './testing/importing';

it('tells files of any format apart by their names', async () => {
  const { store, importFiles } = await openStore();
  const files = [
    fileOf('heat,file=x value=1 1000\nheat value=2 1000', 'a.lp'),
    fileOf('not data', 'b.txt'),
    fileOf('heat value=3 1000', 'north/c.lp'),
    fileOf('heat 4 1000000', 'd.prom'),
    fileOf('time,heat\n1000,5', 'e.csv'),
  ];
  const report = await importFiles(files, { fileLabel: 'file' });
  expect([report.overwritten, ...(await samplesIn(store, 'prom'))]).toEqual([
    0,
    'heat{exported_file="x", file="a.lp"} 1 @1000000',
    'heat{file="a.lp"} 2 @1000000',
    'heat{file="d.prom"} 4 @1000000',
    'heat{file="e.csv"} 5 @1000000',
    'heat{file="north/c.lp"} 3 @1000000',
  ]);
});

it('refuses a label that no series can have', async () => {
  await expect(importOne('a 1', { fileLabel: '__name__' })).rejects.toThrow('plain name');
});

it('notes a row that is given again, and does not warn', async () => {
  const { report } = await importOne('heat value=1 1000\nheat value=1 1000');
  expect([importWarnings(report), importNotes(report)]).toEqual([
    [],
    [expect.stringContaining('Kept once 1 value')],
  ]);
});
