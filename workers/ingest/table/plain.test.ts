import { expect, it } from 'vitest';
import { importOne } from '../testing/importing';

const at = (time: string) => `@${Date.parse(time)}`;

it.each([
  'time,site,kw\n2022-04-15 17:20:00,"Ness, Old",1234.5',
  '\ufeffMeter report;;\r\nFrom;15.04.2022;\r\n;;\r\nZeit;site;kw\r\n15.04.2022 17:20;Ness, Old;1.234,5\r\n;;\r\n',
  'When\tsite\tkw\n\t\t(kW)\n4/15/22 5:20 PM\tNess, Old\t1,234.50\nTotal\t\t1,234.50',
  'site,Date,Time,kw\n"Ness, Old",15/04/2022,17:20:00,"1 234,5"',
  '# time | site | kw\n1650043200.000 | Ness, Old | 1.2345e3',
  'Date;site;kw\n44666,7222222222;Ness, Old;1234,5',
  'site,kw,created_at\n"Ness, Old",1234.5 kW,1650043200000',
])('reads the same row from %j', async (text) => {
  const { samples, file } = await importOne(text);
  expect(samples).toEqual([`kw{site="Ness, Old"} 1234.5 ${at('2022-04-15T17:20Z')}`]);
  expect(file.badLines).toEqual([]);
});

it.each([
  '2022-04-15T19:20:00.000+02:00',
  '2022-04-15 17:20:00.000000009',
  '2022/4/15 17:20',
  '2022-04-15 12:50:00 -0430',
  '2022-04-15 17:20:00 +0000 UTC',
  '20220415T172000Z',
  '20220415172000',
  '15-Apr-22 17:20',
  '15/Apr/2022:17:20:00 +0000',
  'April 15th, 2022 at 5:20 p.m.',
  'Apr 15, 2022 @ 17:20:00.000',
  'Fri, 15 Apr 2022 17:20:00 GMT',
  'Fri Apr 15 19:20:00 CEST 2022',
  'Fri Apr 15 2022 19:20:00 GMT+0200 (Central European Summer Time)',
])('reads the time %j', async (time) => {
  const { samples } = await importOne(`time,a\n"${time}",1`);
  expect(samples).toEqual([`a 1 ${at('2022-04-15T17:20Z')}`]);
});

it('asks for the date order, unless some row shows it', async () => {
  const text = 'day,a\n03/04/2022,1\n';
  await expect(importOne(text)).rejects.toMatchObject({
    message: expect.stringContaining('"03/04/2022" on line 2'),
    detail: { code: 'ambiguous-date-order' },
  });
  expect((await importOne(text, { dateOrder: 'mdy' })).samples).toEqual([
    `a 1 ${at('2022-03-04')}`,
  ]);
  const late = await importOne(`${text}${'04/04/2022,2\n'.repeat(10_001)}13/04/2022,3`);
  expect(late.samples[0]).toBe(`a 1 ${at('2022-04-03')}`);
});

it('asks for the decimal mark, unless some cell shows it', async () => {
  const text = 'time;a;b\n1650000000;1,250;';
  await expect(importOne(`${text}2`)).rejects.toMatchObject({
    detail: { code: 'ambiguous-decimal-mark' },
  });
  expect((await importOne(`${text}2`, { decimalMark: 'point' })).samples[0]).toMatch(/^a 1250 /);
  expect((await importOne(`${text}2,5`)).samples[0]).toMatch(/^a 1.25 /);
});

it('reports each cell and row that it does not take as written', async () => {
  const { samples, notices, file } = await importOne(
    [
      'time,code,ip,busy,size,on',
      '1,007,10.1.100.200,50%,1 MiB,TRUE',
      '2,007,10.1.100.200,n/a,2 kW,#REF!',
      '3,"007,10.1.100.200,1%,1 MiB,true',
      'soon,007,10.1.100.200,1%,1 MiB,true',
      '4,007,10.1.100.200,1%,1 MiB,true,9',
      '1.65E+12,007,10.1.100.200,1%,1 MiB,true',
      'time,code,ip,busy,size,on',
      '5,007,10.1.100.200,(2%),1 MiB,false',
    ].join('\n'),
  );
  expect(samples.map((sample) => sample.replace('{code="007", ip="10.1.100.200"}', ''))).toEqual([
    'busy 50 @1000',
    'busy -2 @5000',
    'on 1 @1000',
    'on 0 @5000',
  ]);
  expect(notices).toEqual({
    unit: 2,
    'mixed-units': 3,
    'empty-value': 1,
    'unreadable-value': 1,
    'non-data-line': 1,
  });
  expect(file.badLines.map(({ line, cause }) => [line, cause])).toEqual([
    [4, expect.stringContaining('never closed')],
    [5, expect.stringContaining('not a date')],
    [6, expect.stringContaining('7 cells')],
    [7, expect.stringContaining('shortened')],
  ]);
});

it.each([
  'Time (GMT+01:00),a\n2022-04-15 18:20:00,1',
  'Time (GMT+01:00),a\n2022-04-15T17:20:00Z,1',
  '"Date Time, GMT-05:00",a\n04/15/2022 12:20:00 PM,1',
  'Date,Time (UTC+5:30),a\n2022-04-15,22:50,1',
  '"(PDH-CSV 4.0) (GMT Daylight Time)(-60)","a"\n"04/15/2022 18:20:00.000","1"',
  'Time (min),a\n27500720,1',
])('takes the zone or the unit from the header of %j', async (text) => {
  const { samples, notices } = await importOne(text);
  expect([samples, notices]).toEqual([[`a 1 ${at('2022-04-15T17:20Z')}`], {}]);
});

it('unpacks the tags of the influx shell', async () => {
  const text = 'name,tags,time,a\nfan,"rack=r\\ 1,row=2",1650000000,1\nfan,rack=r2,1650000000,2';
  expect((await importOne(text)).samples).toEqual([
    'a{name="fan", rack="r 1", row="2"} 1 @1650000000000',
    'a{name="fan", rack="r2"} 2 @1650000000000',
  ]);
});

it.each([
  ['date order', 'day,a', '01/01/2022,1', '01/02/2022,2\n01/13/2022,3', `2 ${at('2022-01-02')}`],
  ['decimal mark', 'time;a', '1;0', '2;1,250\n3;0,5', '1.25 @2000'],
  ['second unit', 'time,a', '1,900 ms', '2,1.1 s\n3,800 ms', '1.1 @2000'],
])('heeds a %s that shows only late', async (_, header, early, late, second) => {
  const { samples } = await importOne(`${header}\n${`${early}\n`.repeat(10_001)}${late}`);
  expect(samples[1]).toBe(`a ${second}`);
});
