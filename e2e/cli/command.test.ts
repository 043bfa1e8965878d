import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runFerula, startFerula, temporaryFolder } from '../servers';
import { ask, statusWith, temporaryFile } from './client';

const TANKS = `tank,id=a level=1.5 1700000000
tank,id=a level=2.5 1700000060
tank,id=b level=4 1700000060
`;
const tanks = temporaryFile('tanks.lp', TANKS);

const context = (db: string) => `# CONTEXT-DATABASE: ${db}\n`;
const farms = temporaryFile(
  'farms.lp',
  `# DML\n${context('east')}cows value=1 1000\n${context('west')}cows value=2 1000\n`,
);

test.each([
  ['utf8', '\ufeff', ''],
  ['utf16le', '\ufeff', ''],
  ['latin1', '', expect.stringContaining('read as Windows-1252')],
] as const)('ferula compare reads a list of queries in %s', async (encoding, mark, stderr) => {
  const data = temporaryFile('cafe.lp', 'cups,at=café value=1 1700000000');
  const server = await startFerula(['serve', data]);
  onTestFinished(server.stop);
  const list = join(temporaryFolder(), 'list.txt');
  writeFileSync(list, `${mark}cups{at="café"}\r\n`, encoding);
  const range = ['--start=1700000000', '--end=1700000000', '--step=1'];
  const args = ['compare', '--queries', list, data, '--remote', server.url, ...range];
  expect(await runFerula(args)).toMatchObject({ code: 0, stderr });
});

describe('ferula query', () => {
  test('answers at the newest sample, and says nothing else', async () => {
    expect(await runFerula(['query', 'tank_level', tanks])).toEqual({
      code: 0,
      stdout: 'tank_level{id="a"} => 2.5 @[1700000060]\ntank_level{id="b"} => 4 @[1700000060]\n',
      stderr: '',
    });
  });

  test('prints a range as the HTTP API does, from standard input', async () => {
    const range = ['--start', '2023-11-14T22:13:20Z', '--end', '1700000060', '--step', '1m'];
    const { stdout } = await runFerula(['query', '-sum(tank_level)', '-', ...range, '--json'], {
      input: TANKS,
    });
    const values = [
      [1700000000, '-1.5'],
      [1700000060, '-6.5'],
    ];
    expect(JSON.parse(stdout)).toEqual({
      status: 'success',
      data: { resultType: 'matrix', result: [{ metric: {}, values }] },
    });
  });

  test('reads a folder with gzip in it, skips hidden files, and warns of bad lines', async () => {
    const folder = join(temporaryFolder(), 'dumps');
    mkdirSync(join(folder, 'day'), { recursive: true });
    writeFileSync(join(folder, 'day', '10.lp'), 'tank,id=b level=7 1700000060\ntank level= 1\n');
    writeFileSync(join(folder, 'day', '9.lp.gz'), gzipSync(TANKS));
    writeFileSync(join(folder, '.hidden.lp'), 'tank,id=c level=100 1700000060\n');
    const { code, stdout, stderr } = await runFerula(['query', 'sum(tank_level)', folder]);
    expect([code, stdout]).toEqual([0, '{} => 9.5 @[1700000060]\n']);
    expect(stderr).toMatch(/^warning: dumps\/day\/10\.lp: line 2, column \d+: /m);
    expect(stderr).toMatch(/^warning: Overwrote 1 value/m);
  });

  test('takes a precision, a dialect and a database, and reports on request', async () => {
    const args = ['query', 'count_over_time(cows[1s])', farms, '--db', 'west', '--precision', 'ms'];
    const { stdout, stderr } = await runFerula([
      ...args,
      '--time',
      '2',
      '--dialect',
      '2.42',
      '--report',
    ]);
    expect(stdout).toBe('{} => 1 @[2]\n');
    expect(stderr).toContain('farms.lp: line protocol, UTF-8, timestamps in milliseconds, 2 rows');
    expect(stderr).toContain('cows <- cows value');
  });

  test('fails with the envelope too under --json', async () => {
    const { code, stdout } = await runFerula(['query', 'sum(', tanks, '--json']);
    expect([code, JSON.parse(stdout).errorType]).toEqual([1, 'bad_data']);
  });
});

test.each([
  [['query', 'sum(', tanks], '1:4: parse error'],
  [['query', 'up', 'absent.lp'], 'Cannot read absent.lp: no such file or directory.'],
  [
    ['query', 'up', temporaryFile('letter.txt', 'Dear reader,\n')],
    'Nothing was imported. letter.txt',
  ],
  [['query', 'cows', farms], 'several databases: east, west. Choose one with --db.'],
  [['query', 'up', tanks, '--start', '1'], 'needs all of --start, --end and --step'],
  [['query', 'up', tanks, '--precision', 'days'], '--precision cannot be "days"'],
  [['query', 'v', temporaryFile('days.csv', 'time,v\n01/02/2024,1\n')], 'with --date-order.'],
  [['qurey', 'up'], 'Did you mean `ferula query`?'],
  [['serve', '--host', '0.0.0.0', '--port', '0'], 'needs a token'],
  [['serve', '--port', '0', temporaryFile('empty.lp', '')], 'It is empty.'],
])('an error is one line (%#)', async (args, message) => {
  const { code, stdout, stderr } = await runFerula(args);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^ferula: .*\n$/);
  expect(stderr).toContain(message);
});

test('every command has help with examples', async () => {
  const main = await runFerula(['--help']);
  const names = [...main.stdout.split('Other commands')[1].matchAll(/^ {2}ferula (\w+)/gm)].map(
    ([, name]) => name,
  );
  expect(names).toEqual(expect.arrayContaining(['query', 'serve', 'test']));
  for (const { code, stdout } of [
    main,
    ...(await Promise.all(names.map((name) => runFerula([name, '--help'])))),
  ]) {
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Usage: ferula [^]*\nExamples:\n {2}.*ferula/);
  }
});

test('the app gives its files only to its own page, and never moves to another port', async () => {
  const app = await startFerula([tanks]);
  onTestFinished(app.stop);
  const [{ url }] = (await ask(`${app.url}/ferula/launch.json`)).body.files;
  expect((await ask(app.url + url)).body).toBe(TANKS);
  expect(await statusWith(app.url + url, { Origin: 'https://other.example' })).toBe(403);
  expect(await statusWith(app.url + url, { Host: 'other.example' })).toBe(403);

  const { port } = new URL(app.url);
  const second = await runFerula(['--port', port, '--no-open']);
  expect([second.code, second.stderr]).toEqual([
    1,
    expect.stringContaining(`Port ${port} is taken`),
  ]);
});

test('without --data the server says that it is read-only, and a token guards it', async () => {
  const server = await startFerula(['serve', farms], { env: { FERULA_TOKEN: 'secret' } });
  onTestFinished(server.stop);
  const token = { Authorization: 'Bearer secret' };
  expect(await statusWith(`${server.url}/api/v1/labels`, {})).toBe(401);
  expect(await statusWith(`${server.url}/api/v1/labels`, token)).toBe(200);
  expect(await statusWith(`${server.url}/write`, token, 'POST')).toBe(403);
  expect(server.log()).toContain('read-only');
  expect(server.log()).toContain('Ask for it with db=west.');
});

test('control characters in a file reach the terminal only as escapes', async () => {
  const data = temporaryFile('a.lp', 'm,k=a\u009b2J\u202eb value=1 1700000000');
  const { stdout } = await runFerula(['query', 'm', data]);
  expect(stdout).toBe('m{k="a\\u009b2J\\u202eb"} => 1 @[1700000000]\n');
  const json = (await runFerula(['query', 'm', data, '--json'])).stdout;
  expect(json).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(json).data.result[0].metric.k).toBe('a\u009b2J\u202eb');

  const script = temporaryFile('a.test', 'eval instant at 0 m{k="\u001b[2J"}\n  m 1\n');
  const failed = await runFerula(['test', script]);
  expect(failed.stdout + failed.stderr).toMatch(/^[ -~\n]+\\u001b\[2J[ -~\n]+$/);
});
