import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { FerulaError } from '../../workers/model/errors';
import { folderOf, packed, zipped } from './making';
import { given, open } from './opening';

const rows = (name: string, count: number) =>
  Array.from({ length: count }, (_, i) => `${name} value=${(i * 7919) % 1e4} ${1.7e9 + i}\n`).join(
    '',
  );
const RULES = 'groups:\n  - name: a\n    rules:\n      - alert: Down\n        expr: up == 0\n';
const LONG = `${'a-rather-long-name/'.repeat(12)}café.csv`;

const bundle = folderOf({
  'a.lp': rows('a', 3),
  'deep/b.lp.gz': gzipSync(rows('b', 2)),
  [LONG]: 'time,kw\n2024-03-09T14:05:00Z,12.5\n',
  'rules.yml': RULES,
  'README.md': 'Collected on Tuesday.\n',
  'pod.json': '{"kind": "Pod", "metadata": {"name": "web"}}',
  'kubelet.log': `${'I0309 14:05:00.1 kubelet.go:1] Started the pod\n'.repeat(9)}sync took=3\n`,
  '._a.lp': rows('hidden', 1),
});

it.each<[string, () => Uint8Array]>([
  ['tar', () => packed(bundle, 'tar c .')],
  ['pax tar', () => packed(bundle, 'tar c --format=pax .')],
  ['ustar', () => packed(bundle, 'tar c --format=ustar .')],
  ['tar.gz', () => packed(bundle, 'tar cz .')],
  ['tar.zst', () => packed(bundle, 'tar c . | zstd -c')],
  ['zip', () => zipped(bundle)],
  ['zip64', () => zipped(bundle, '-fz')],
  ['zip without compression', () => zipped(bundle, '-0')],
  ['zip that was written as a stream', () => packed(bundle, 'zip -qr - . | cat')],
  ['tar.gz in a zip', () => zipSync({ 'in/in.tgz': packed(bundle, 'tar cz .') })],
  ['zip in a tar.gz', () => packed(folderOf({ 'in.zip': zipped(bundle) }), 'tar cz .')],
])('sorts what is in a %s', async (_, pack) => {
  const { lines, warnings, report, documents } = await open(given(pack()));
  expect(lines.map((line) => line.split(' ')[0])).toEqual(['a', 'a', 'a', 'b', 'b', 'kw']);
  expect(documents).toEqual([
    { kind: 'rules', name: expect.stringMatching(/rules.yml$/), text: RULES },
  ]);
  expect(report?.files.some(({ name }) => name.endsWith(LONG))).toBe(true);
  expect([warnings, report?.passedOver?.count]).toEqual([[], 4]);
});

it('reads zstd of several frames, and gzip inside gzip', async () => {
  const folder = folderOf({ a: rows('a', 40_000), b: rows('b', 1) });
  const { report } = await open(given(packed(folder, 'zstd -c a b')));
  expect([report?.samples, report?.files[0].zstd]).toEqual([40_001, true]);
  expect((await open(given(gzipSync(gzipSync(rows('a', 2)))))).lines).toHaveLength(2);
});

it('restores a backup that is compressed or in an archive', async () => {
  const first = await open(given(Buffer.from(rows('a', 3))));
  const parts: Uint8Array[] = [];
  await first.engine.backup(
    { incremental: false },
    new WritableStream({ write: (part) => void parts.push(part.slice()) }),
  );
  const backup = Buffer.concat(parts);
  for (const bytes of [gzipSync(backup), zipSync({ backup })]) {
    expect((await open(given(bytes))).lines).toEqual(first.lines);
  }
});

it('follows a hard link, and lets the later of two entries of one name win', async () => {
  const folder = folderOf({ '.first': rows('a', 2), b: rows('old', 1), 'new/b': rows('b', 1) });
  linkSync(join(folder, '.first'), join(folder, 'second'));
  const { lines } = await open(given(packed(folder, 'tar c .first second b -C new b')));
  expect(lines.map((line) => line[0])).toEqual(['a', 'a', 'b']);
});

const two = folderOf({ a: rows('a', 10), b: rows('b', 60_000) });

it.each([
  'tar c a b',
  'tar cz a b',
  'tar c a b | zstd -c',
  'zip -q - a b | cat',
  'zip -q0 - a b | cat',
])('keeps the whole lines of "%s" that is cut off', async (command) => {
  const bytes = packed(two, command);
  const whole = new Set((await open(given(bytes))).lines);
  const { lines, warnings } = await open(given(bytes.subarray(0, 0.7 * bytes.length)));
  expect(lines.length).toBeGreaterThan(30_000);
  expect(lines.filter((line) => !whole.has(line))).toEqual([]);
  expect(warnings).toEqual([
    'It is cut off in b, so whatever came later is missing.',
    expect.stringContaining('stops before its end'),
  ]);
});

it('goes on after a damaged header, and says so', async () => {
  const bytes = packed(
    folderOf({ a: rows('a', 1), b: rows('b', 1), c: rows('c', 1) }),
    'tar c a b c',
  );
  bytes[1024 + 130] ^= 1;
  const { lines, warnings } = await open(given(bytes));
  expect(lines.map((line) => line[0])).toEqual(['a', 'c']);
  expect(warnings).toEqual([expect.stringContaining('damaged from byte 1,024 to byte 2,048')]);
});

it('takes no text from data that fails its checksum', async () => {
  const flipped = (bytes: Uint8Array) => {
    bytes[Buffer.from(bytes).indexOf('7919')] ^= 1;
    return given(bytes);
  };
  const tar = packed(two, 'tar c a');
  await expect(open(flipped(gzipSync(tar, { level: 0 })))).rejects.toThrow('damaged');
  await expect(open(flipped(zipped(two, '-0')))).rejects.toThrow('damaged');
  await expect(
    open(flipped(packed(folderOf({ a: 'a value=7919 1' }), 'zstd -c a'))),
  ).rejects.toThrow('damaged');
});

it('names what it cannot open', async () => {
  await expect(open(given(zipped(two, '-P secret')))).rejects.toThrow('a is encrypted');
  await expect(open(given(zipSync({ '[Content_Types].xml': new Uint8Array(99) })))).rejects.toThrow(
    'workbook',
  );
  await expect(open(given(packed(bundle, 'tar c README.md')))).rejects.toThrow(
    'Passed over 1 file without metrics: bundle/README.md',
  );
});

it('refuses past its limits of growth, nesting, entries and window', async () => {
  const zeros = gzipSync(new Uint8Array(2 ** 23));
  const header = gzipSync(packed(two, 'tar c a'));
  const grows = Buffer.concat([header, ...Array<Buffer>(1000).fill(zeros)]);
  await expect(open(given(grows))).rejects.toThrow('500 times its size');

  let nested = zipSync({ a: Buffer.from(rows('a', 1)) });
  for (let depth = 1; depth < 9; depth++) nested = zipSync({ nested });
  await expect(open(given(nested))).rejects.toThrow('deeper than the limit of 8');

  const entry = zipSync({ a: new Uint8Array(0) }, { level: 0 }).subarray(0, 31);
  const many = Buffer.concat(Array<Uint8Array>(200_001).fill(entry));
  await expect(open(given(many))).rejects.toThrow('limit of 200,000 files');

  await expect(open(given(packed(two, 'cat a | zstd -c --long=30')))).rejects.toThrow('128 MiB');
});

it('answers any damage to an archive with its data or with a clear error', async () => {
  const small = folderOf({ a: rows('a', 30), b: rows('b', 30) });
  const commands = [
    'tar c --format=pax a b | head -c 6000',
    'tar c a b | zstd -c',
    'zip -q - a b | cat',
  ];
  const archives = [...commands.map((command) => packed(small, command)), zipped(small, '-fz')];
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 0x37, 0x7f, 0x80, 0xff)), {
    maxLength: 4,
  });
  const property = fc.asyncProperty(fc.constantFrom(...archives), edits, async (sound, changes) => {
    const bytes = Uint8Array.from(sound);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const outcome = await open(given(bytes)).then(
      ({ lines }) => lines.length,
      (error: unknown) => error,
    );
    if (typeof outcome === 'number') expect(outcome).toBeLessThanOrEqual(60);
    else expect(outcome).toBeInstanceOf(FerulaError);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
