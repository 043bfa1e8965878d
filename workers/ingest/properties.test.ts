import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FerulaError } from '../model/errors';
import { Batcher } from './batcher';
import { FileImport } from './file-import';
import { NumberScanner } from './scan/number';
import { TimestampScanner } from './scan/timestamp';
import { fileOf, importOne, openStore, samplesIn } from './testing/importing';

const seed = 20_240_309;
const encode = (text: string) => new TextEncoder().encode(text);

const FILES = [
  'tâche,k=a\\ b log="x\r\ny",n=1i 1\r\nbad line\r\nt log="open 2\r\nt n=2.5 3\rwait 1=1,+Inf=2,count=2 4',
  '# TYPE a counter\r\na{k="é\\n"} 1 1650000000.5 # {id="1"} 1\r\na{k= 2\r\nb 3 1650000001\r\n# EOF',
  '{"status":"success","data":{"result":[{"metric":{"k":"é\\"}"},"values":[[1,"1"]]},\r\n{"metric":{},"value":[2,"2"]}]}}',
  '{"metric":{"k":"é"},"values":[1],"timestamps":[1]}\r\n{"metric"\r\n{"metric":{},"values":[2],"timestamps":[2]}',
  'Title\r\ntime;k;a\r\n15.04.2022;"é\r\n""x";1,5\r\nnever;b;2\r\n16.04.2022;"c;3\r\n17.04.2022;d;4',
  '#datatype,string,long,dateTime:RFC3339,long,string\r\n,result,table,_time,_value,_field\r\n,,0,2022-04-15T05:20:00Z,1,é\r\n',
  'load 1m\r\n  a{k="é"} 1+1x2 stale {{count:1}}\r\n  b what\r\n',
];

it('reads numbers exactly as Number() does', () => {
  const digits = fc.stringMatching(/^[-+]?\d{1,25}(\.\d{0,25})?([eE][-+]?\d{1,3})?$/, {
    size: 'medium',
  });
  const doubles = fc.double({ noNaN: true, noDefaultInfinity: true });
  const spelled = fc
    .tuple(doubles, fc.integer({ min: 1, max: 30 }))
    .map(([x, n]) => x.toPrecision(n));
  const halfway = fc.bigInt(2n ** 52n, 2n ** 53n).map((n) => `${n}.5`);
  const scanner = new NumberScanner();
  const property = fc.property(fc.oneof(digits, doubles.map(String), spelled, halfway), (text) => {
    expect([scanner.scan(encode(`${text} `), 0), scanner.value]).toEqual([
      text.length,
      Number(text),
    ]);
  });
  fc.assert(property, { seed, numRuns: 10_000 });
});

it('reads timestamps to the nanosecond', () => {
  const scanner = new TimestampScanner('ns', false);
  const property = fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (count) => {
    expect(scanner.read(String(count)) && scanner.nanos >= 0).toBe(true);
    expect(BigInt(scanner.time) * 1_000_000n + BigInt(scanner.nanos)).toBe(count);
  });
  fc.assert(property, { seed, numRuns: 1000 });
});

it.each(FILES)('reads the same wherever the bytes of %j are cut', async (text) => {
  const read = async (bytes: Uint8Array, cuts: number[]) => {
    const { samples, file } = await importOne(fileOf(bytes, 'data', cuts));
    return { samples, file };
  };
  for (const bytes of [encode(text), gzipSync(text), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
    const whole = await read(bytes, []);
    expect(await read(bytes, [...bytes.keys()])).toEqual(whole);
    const property = fc.asyncProperty(fc.array(fc.nat(bytes.length)), async (cuts) => {
      expect(await read(bytes, cuts)).toEqual(whole);
    });
    await fc.assert(property, { seed, numRuns: 8 });
  }
});

it.each(FILES)('stores the same of %j when memory is flushed at every chance', async (text) => {
  const { store } = await openStore();
  const file = fileOf(text, 'data', [...encode(text).keys()]);
  await store.write((tx) => {
    const writer = tx.beginImport({ kind: 'files', name: 'data' });
    return new FileImport(writer, {}, {}, new Batcher(1)).read(
      { name: 'data', dumps: [{ file }], unrelated: [] },
      {},
    );
  });
  expect(await samplesIn(store, 'prom')).toEqual((await importOne(text)).samples);
});

it('gives a report or a refusal for damaged input, and never crashes', async () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...encode('"\\,= \n{}[]#:0-e.')));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.array(byte, { maxLength: 3 })), {
    minLength: 1,
    maxLength: 5,
  });
  const sources = FILES.flatMap((text) => [encode(text), encode(text), gzipSync(text)]);
  const property = fc.asyncProperty(fc.constantFrom(...sources), edits, async (source, changes) => {
    const bytes = [...source];
    for (const [at, removed, added] of changes) bytes.splice(at % bytes.length, removed, ...added);
    const outcome = await importOne(Uint8Array.from(bytes)).catch((error: unknown) => error);
    if (outcome instanceof FerulaError) expect(outcome.kind).toBe('input');
    else expect(outcome).toHaveProperty('report.rows');
  });
  await fc.assert(property, { seed, numRuns: 700 });
});
