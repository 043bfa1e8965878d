import { expect, it } from 'vitest';
import { importOne, valuesOf } from '../testing/importing';

const QUEUES = [
  'made,sent,shard,depth,note',
  '2022-05-17 08:30:00,1652776205,1,70,a',
  '2022-05-17 08:30:00,1652776206,2,15,a',
  '2022-05-17 08:31:00,1652776265,1,71,a',
  '2022-05-17 08:31:00,1652776266,2,16,a',
].join('\n');

it('says how each column was read, and which would tell rows apart', async () => {
  const { report } = await importOne(QUEUES);
  const [{ columns, apart, rows }] = report.tables ?? [];
  expect(columns.map(({ role }) => role)).toEqual(['time', 'metric', 'metric', 'metric', 'label']);
  expect([apart, rows.length]).toEqual([['shard'], 4]);
});

it('offers no amount as a label', async () => {
  const rows = Array.from({ length: 60 }, (_, i) => `${1652776200 + (i || 1)},${i},${2 * i}`);
  const { report } = await importOne(`time,a,b\n${rows.join('\n')}`);
  expect([report.overwritten, report.tables?.[0].apart]).toEqual([2, []]);
});

it('obeys the roles that it is given', async () => {
  const columns = { shard: 'label', sent: 'time', note: 'ignore' } as const;
  const { samples } = await importOne(QUEUES, { columns });
  expect(samples.slice(0, 2)).toEqual([
    'depth{shard="1"} 70 @1652776205000',
    'depth{shard="1"} 71 @1652776265000',
  ]);
  const codes = 'time,id,size\n1652776200,7,1\n1652776260,7,2';
  const asMetric = await importOne(codes, { columns: { id: 'metric' } });
  expect(valuesOf(asMetric.samples)).toEqual({ id: [7, 7], size: [1, 2] });
});

it('takes for the time a column that it would not have found', async () => {
  await expect(importOne('loss,step\n0.5,10\n0.4,20')).rejects.toMatchObject({
    detail: { choices: ['step'] },
  });
  const { samples } = await importOne('Run 4\nloss,step\n0.5,10', { columns: { step: 'time' } });
  expect(samples).toEqual(['loss 0.5 @10000']);
});

it('obeys them in annotated CSV too', async () => {
  const text = 'm|measurement,bay|long,rpm|long,at|dateTime\nfan,3,900,1652776200';
  const { report } = await importOne(`${text}\nfan,4,950,1652776200`);
  expect(report.tables?.[0].apart).toEqual(['bay']);
  const { samples } = await importOne(text, { columns: { bay: 'label' } });
  expect(samples).toEqual(['fan_rpm{bay="3"} 900 @1652776200000']);
});

it.each([
  ['-05:30', ['2022-05-17 03:00'], ['2022-05-17T08:30Z']],
  ['Asia/Tokyo', ['2022-05-17T08:30:00Z'], ['2022-05-17T08:30Z']],
  [
    'Europe/Oslo',
    ['2022-03-27 01:30', '2022-03-27 03:30', '2022-10-30 02:30', '2022-10-30 02:10'],
    ['2022-03-27T00:30Z', '2022-03-27T01:30Z', '2022-10-30T00:30Z', '2022-10-30T01:10Z'],
  ],
])('reads times in the zone %s', async (zone, written, times) => {
  const text = `time,a\n${written.map((time) => `${time},1`).join('\n')}`;
  const { samples, notices } = await importOne(text, { zone });
  expect([samples, notices]).toEqual([times.map((time) => `a 1 @${Date.parse(time)}`), {}]);
});

it('refuses a zone that does not exist', async () => {
  await expect(importOne(QUEUES, { zone: 'Mars/Gale' })).rejects.toThrow('is no zone');
});
