import { expect, it } from 'vitest';
import { importWarnings } from '../../model/import-sentences';
import { importOne } from '../testing/importing';

const untimed = (samples: string[]) => samples.map((sample) => sample.replace(' @now', ''));

it.each([
  ['fan,rack=r1 rpm=900', ['fan_rpm{rack="r1"} 900']],
  ['depth value=4', ['depth 4']],
  ['disk.io reads=1', ['{"disk.io_reads"} 1']],
  ['any,__name__=ready,job=web value=1', ['ready{job="web"} 1']],
  ['prometheus,le=2 wait_bucket=7', ['wait_bucket{le="2"} 7']],
  ['prometheus_remote_write,job=web ready=1', ['ready{job="web"} 1']],
  ['calls_total counter=8\nqueue gauge=2', ['calls_total 8', 'queue 2']],
  ['tyre gauge=2,wear=1', ['tyre_gauge 2', 'tyre_wear 1']],
  [
    'wait 0.25=1,+Inf=3,count=3,sum=9',
    ['wait_bucket{le="+Inf"} 3', 'wait_bucket{le="0.25"} 1', 'wait_count 3', 'wait_sum 9'],
  ],
  ['wait 0.9=5,count=3,sum=9', ['wait{quantile="0.9"} 5', 'wait_count 3', 'wait_sum 9']],
  ['door open=t,locked=FALSE,who="me"', ['door_locked 0', 'door_open 1']],
])('names %j', async (text, expected) => {
  expect(untimed((await importOne(text)).samples)).toEqual(expected);
});

it('names every field by measurement and field when asked', async () => {
  const { samples } = await importOne('depth value=4\nprometheus up=1', { naming: 'plain' });
  expect(untimed(samples)).toEqual(['depth_value 4', 'prometheus_up 1']);
});

it('shows the mapping, and makes one series of two fields that share a name', async () => {
  const { samples, report } = await importOne('a_b c=1 1\na b_c=2,note="x" 2');
  expect(samples).toEqual(['a_b_c 1 @1000', 'a_b_c 2 @2000']);
  expect(report.mappings.map(({ field, selector, rule }) => [field, selector, rule])).toEqual([
    ['c', 'a_b_c', 'measurement-field'],
    ['b_c', 'a_b_c', 'measurement-field'],
    ['note', undefined, 'text'],
  ]);
  expect(importWarnings(report)).toEqual([expect.stringMatching(/^a_b_c comes from field "c"/)]);
});
