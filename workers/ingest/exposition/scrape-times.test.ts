import { expect, it } from 'vitest';
import { fileWarnings } from '../../model/import-sentences';
import { fileOf, importOne, openStore } from '../testing/importing';

const AT = Date.parse('2022-05-17T08:30:00Z');

it.each([
  'Tue May 17 08:30:00 UTC 2022',
  'Tue May 17 04:30:00 AM EDT 2022',
  '=== Tue May 17 08:30:00 UTC 2022 ===',
  '[2022-05-17T08:30:00Z]',
  'Tue 17 May 2022 05:30:00 PM KST',
  'Tue 17 May 09:30:00 BST 2022',
  'Tue May 17 05:30:00 -03 2022',
  'Di 17. Mai 10:30:00 CEST 2022',
  'mar. 17 mai 2022 10:30:00 CEST',
  'Вт 17 мая 2022 11:30:00 MSK',
  '2022年  5月 17日 火曜日 17:30:00 JST',
  'Tue, 17 May 2022 10:30:00 +0200',
  '2022-05-17T14:00:00+05:30',
  '2022-05-17T08:30:00,000000000+00:00',
  '1652776200',
  '1652776200.000000000',
  '1652776200000',
  '# 1652776200',
])('gives the line %j to the scrape after it', async (time) => {
  const { samples, file } = await importOne(
    `${time}\nsold 1\nsold 2 1700000000000\n1652776260\nsold 3`,
  );
  expect([samples, fileWarnings(file)]).toEqual([
    [`sold 1 @${AT}`, `sold 3 @${AT + 60_000}`, 'sold 2 @1700000000000'],
    [],
  ]);
});

it('warns of a zone whose name is unclear, and takes the one that is given', async () => {
  const text = 'Tue May 17 16:30:00 CST 2022\nsold 1';
  expect((await importOne(text)).notices).toEqual({ 'unclear-zone': 1 });
  const { samples, notices } = await importOne(text, { zone: 'Asia/Shanghai' });
  expect([samples, notices]).toEqual([[`sold 1 @${AT}`], {}]);
});

it('skips every block of HTTP headers, and takes their dates', async () => {
  const block = (minute: number) =>
    `HTTP/2 200 \r\nage: 7\r\ndate: Tue, 17 May 2022 08:${minute}:00 GMT\r\n\r\nshop:sold ${minute}\n`;
  const moved = 'HTTP/1.1 301 Moved Permanently\r\nContent-Length: 0\r\n\r\n';
  const { samples, notices } = await importOne(moved + block(30) + block(31));
  expect([samples, notices]).toEqual([
    [`shop:sold 30 @${AT}`, `shop:sold 31 @${AT + 60_000}`],
    { 'http-header': 8 },
  ]);
});

it.each([
  'time,sold\n1652776200,1',
  'sold value=1 1652776200',
  '{"metric":{"__name__":"sold"},"value":[1652776200,"1"]}',
])('skips the HTTP headers before %j', async (body) => {
  const headers = 'HTTP/1.1 200 OK\r\nNel: {"max_age":5}\r\nAlt-Svc: ma=60\r\n\r\n';
  const { samples, notices, file } = await importOne(headers + body);
  expect([samples, notices, file.badLines]).toEqual([[`sold 1 @${AT}`], { 'http-header': 3 }, []]);
});

it.each([
  ['node-20220517T083000Z.prom', AT],
  ['1652776200/node.txt', AT],
  ['node_2022-05-17_08-30-00.txt', AT],
  ['order-16527762001.txt', 'now'],
])('takes the time from the name %j', async (name, time) => {
  expect((await importOne(fileOf('sold 1', name))).samples).toEqual([`sold 1 @${time}`]);
});

it.each([
  ['after a body with no line end', 'sold 0 1\nno upstreamHTTP/2 200 \r\n', ''],
  ['that curl -v marks', 'sold 0 1\n* Connected\n< HTTP/2 200 \r\n', '< '],
])('follows headers %s', async (_, before, mark) => {
  const headers = `${mark}age: 3\r\n${mark}date: Tue, 17 May 2022 08:30:00 GMT\r\n\r\n`;
  const { samples, file } = await importOne(`${before}${headers}sold 1\n`);
  expect([samples, file.badLineCount]).toEqual([['sold 0 @1', `sold 1 @${AT}`], 1]);
});

it('prefers a time in the file to that in its name', async () => {
  const { samples } = await importOne(fileOf('1652776200\nsold 1', '1500000000.prom'));
  expect(samples).toEqual([`sold 1 @${AT}`]);
});

it('keeps the metadata that the scrapes of a folder repeat, and that which only one has', async () => {
  const jobs = '# HELP jobs Waiting.\n# TYPE jobs gauge\njobs 1\n';
  const { store, importFiles } = await openStore();
  await importFiles(
    [jobs, `${jobs}# TYPE done counter\ndone 2\n`, jobs].map((text, i) =>
      fileOf(text, `${1652776200 + i}.prom`),
    ),
  );
  expect(await store.read((data) => data.metadata('prom'))).toEqual([
    { metric: 'done', type: 'counter', help: '', unit: '' },
    { metric: 'jobs', type: 'gauge', help: 'Waiting.', unit: '' },
  ]);
});
