import { expect, it } from 'vitest';
import type { TableReport } from '../../../../workers/model/table-report';
import { faultOf, previewOf, withRole } from './preview';

const table: TableReport = {
  file: 'queue.csv',
  fileCount: 1,
  columns: [
    { name: 'at', role: 'time' },
    { name: 'shard', role: 'metric' },
    { name: 'depth', role: 'metric', series: { __name__: 'depth', job: 'mail' } },
  ],
  rows: [
    ['10', '1', '70'],
    ['10', '2', '15'],
  ],
  apart: ['shard'],
};

it('shows which values are lost, and the series once they are not', () => {
  expect(previewOf(table, {})[1].samples.map((one) => one.isOverwritten)).toEqual([true, false]);
  const options = { columns: withRole(table, undefined, 1, 'label'), fileLabel: 'file' };
  expect(previewOf(table, options).map(({ selector }) => selector)).toEqual([
    'depth{file="queue.csv", job="mail", shard="1"}',
    'depth{file="queue.csv", job="mail", shard="2"}',
  ]);
});

it('keeps one column the time', () => {
  expect(withRole(table, {}, 1, 'time')).toEqual({ at: 'ignore', shard: 'time' });
  expect(faultOf(table, { at: 'label' })).toContain('No column is the time');
});
