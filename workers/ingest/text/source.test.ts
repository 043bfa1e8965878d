import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { importOne } from '../testing/importing';
import { SAVED_FORMS } from '../testing/saved-forms';

it.each(SAVED_FORMS)('reads %s as the clean file', async (_, encoding, bytes) => {
  const { samples, file } = await importOne(bytes);
  expect(samples).toEqual([
    '{"café_cups", price="5€"} 2 @1650000000000',
    '{"café_cups", price="5€"} 3 @1650000060000',
  ]);
  expect(file).toMatchObject({ encoding, badLineCount: 0 });
});

it('keeps the UTF-8 around a stray byte', async () => {
  const bytes = Buffer.concat([Buffer.from('s,k=é'), Buffer.of(0xeb), Buffer.from(' value=1 1')]);
  expect((await importOne(bytes)).samples).toEqual(['s{k="éë"} 1 @1000']);
});

it('makes no names of 8-bit lines that UTF-16 was appended to', async () => {
  const appended = Buffer.from('s value=2 2000000000\r\n', 'utf16le');
  const { samples, file } = await importOne(
    Buffer.concat([Buffer.from('s value=1 1000\r\n'), appended]),
  );
  expect(samples).toEqual(['s 1 @1000000']);
  expect(file.badLines[0]).toMatchObject({ line: 2, cause: expect.stringContaining('UTF-16') });
});

const ROWS = Array.from({ length: 20_000 }, (_, i) => `s value=${i} ${1650000000 + i}\n`).join('');

it('keeps the whole lines of gzip that is cut short, and says so', async () => {
  const { samples, notices, file } = await importOne(gzipSync(ROWS).subarray(0, 50_000));
  expect([notices, file.badLineCount]).toEqual([{ 'cut-short': 1 }, 0]);
  expect(samples.at(-1)).toBe(`s ${samples.length - 1} @${1650000000 + samples.length - 1}000`);
});

it('refuses gzip that fails its checksum, or that other data follows', async () => {
  await expect(importOne(Buffer.concat([gzipSync(ROWS), Buffer.from(ROWS)]))).rejects.toThrow(
    'damaged',
  );
  const bytes = gzipSync(ROWS, { level: 0 });
  bytes[bytes.length - 10] ^= 1;
  await expect(importOne(bytes)).rejects.toThrow('damaged');
});

it('skips a line past a limit, and names the limit', async () => {
  const list = (count: number) => Array.from({ length: count }, (_, i) => `k${i}=1`).join();
  const lines = [`s v="${'x'.repeat(5 * 2 ** 20)}"`, `s,${list(1001)} v=1`, `s ${list(10_001)}`];
  const { samples, file } = await importOne(['s value=1 1', ...lines, 's value=2 2'].join('\n'));
  expect(samples).toEqual(['s 1 @1000', 's 2 @2000']);
  expect(
    file.badLines.map(({ line, cause }) => [line, /limit of (.*)\./.exec(cause)?.[1]]),
  ).toEqual([
    [2, '4 MiB'],
    [3, '1,000 tags'],
    [4, '10,000 fields'],
  ]);
});

it.each([
  ['no line end', new TextEncoder().encode('x'.repeat(2 ** 20)), 'no end within 64 MiB'],
  ['no good line', new TextEncoder().encode('x y\n'.repeat(2 ** 18)), 'plain text'],
  ['a thousandfold growth', gzipSync(`#${' '.repeat(2 ** 20)}\n`.repeat(8)), '500 times its size'],
])('gives up an endless file with %s', async (_, chunk, message) => {
  const stream = () => new ReadableStream<Uint8Array>({ pull: (to) => to.enqueue(chunk) });
  await expect(importOne({ name: 'endless', size: 0, stream })).rejects.toThrow(message);
});
