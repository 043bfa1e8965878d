import {
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { openInputFiles } from '../../src/cli/input-files';
import { crc32c } from '../../workers/ingest/open/crc32';
import { HOUR, MINUTE } from '../../workers/model/time';
import { runFerula, temporaryFolder } from '../servers';
import { blocksOf, packed, START } from './making';
import { given, linesIn, open } from './opening';

const blockIn = (folder: string) => join(folder, readdirSync(folder)[0]);
const ones = blockIn(blocksOf({ a: 1, b: 1, c: 1 }));
const later = blockIn(blocksOf({ a: 1 }, { start: START + 30 * MINUTE }));
const twos = blockIn(blocksOf({ a: 2 }));
const WHEN = 'between 2024-03-09T00:00:00Z and 2024-03-09T00:59:00Z';

/** Copies blocks to the paths given in a new folder, with more fields in their meta.json. */
function arrange(blocks: Record<string, [from: string, meta?: object]>): string {
  const folder = temporaryFolder();
  for (const [path, [from, more]] of Object.entries(blocks)) {
    cpSync(from, join(folder, path), { recursive: true });
    const meta = JSON.parse(readFileSync(join(from, 'meta.json'), 'utf8'));
    writeFileSync(join(folder, path, 'meta.json'), JSON.stringify({ ...meta, ...more }));
  }
  return folder;
}

const openFolder = async (folder: string) => open(await openInputFiles([folder]));

/** How many samples each series has of each value. */
function tally(lines: readonly string[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const [key] of lines.map((line) => line.split(' @'))) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

const thanos = (labels: object, resolution = 0) => ({
  thanos: { labels, downsample: { resolution } },
});

it('merges overlapping blocks, and leaves out those that a server would', async () => {
  const folder = arrange({
    one: [ones, { compaction: { parents: [{ ulid: basename(twos) }] } }],
    later: [later],
    merged: [twos],
    [`${basename(twos)}.tmp-for-creation`]: [twos, { ulid: 'x' }],
    deletable: [twos, { ulid: 'y', compaction: { deletable: true } }],
  });
  const { lines, warnings, notes, report } = await openFolder(folder);
  expect(tally(lines)).toEqual({ 'a{job="a"} 1': 90, 'b{job="a"} 1': 60, 'c{job="a"} 1': 60 });
  expect([warnings, report?.rows, report?.passedOver]).toEqual([[], 210, undefined]);
  expect(notes).toContain('Block merged was left out: it has been merged into another.');
});

it('adds external labels, and takes raw blocks over downsampled ones', async () => {
  const folder = arrange({
    raw: [later, thanos({ replica: 'x', __org_id__: 'team' })],
    covered: [twos, { ...thanos({ replica: 'x' }, 5 * MINUTE), minTime: START + 30 * MINUTE }],
    longer: [twos, thanos({ replica: 'x' }, HOUR)],
    other: [twos, thanos({ replica: 'y' })],
    retired: [ones, thanos({ replica: 'z' })],
  });
  writeFileSync(join(folder, 'retired/deletion-mark.json'), '{}');
  const { lines, notes } = await openFolder(folder);
  expect(tally(lines)).toEqual({
    'a{job="a", replica="x"} 1': 60,
    'a{job="a", replica="x"} 2': 30,
    'a{job="a", replica="y"} 2': 60,
  });
  expect(notes.join()).toContain(
    'Left out 1 downsampled block, as finer data covers the same time: covered (5m)',
  );
});

it('keeps replicas apart, and joins folders that follow one another', async () => {
  const replicas = packed(arrange({ 'k8s-0/data/b': [ones], 'k8s-1/data/b': [twos] }), 'tar c .');
  const { engine, report } = await open(given(replicas));
  expect(report?.databases).toEqual(['k8s-0', 'k8s-1']);
  expect(tally(await linesIn(engine, 'k8s-1'))).toEqual({ 'a{job="a"} 2': 60 });
  const { stdout } = await runFerula(['query', 'a', '-', '--db', 'k8s-1'], { input: replicas });
  expect(stdout).toContain('=> 2 @');

  const next = blockIn(blocksOf({ a: 2 }, { start: START + 2 * HOUR }));
  const days = await openFolder(arrange({ 'monday/b': [twos], 'tuesday/b': [next] }));
  expect(tally(days.lines)).toEqual({ 'a{job="a"} 2': 120 });
});

function edit(path: string, change: (bytes: Buffer) => void): void {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}
const flip = (at: (bytes: Buffer) => number) => (path: string) =>
  edit(path, (bytes) => (bytes[at(bytes)] ^= 4));
const seriesStart = (index: Buffer) => 16 * Math.ceil((13 + index.readUInt32BE(5)) / 16);

/** Gives the first chunk another encoding, under a sound checksum. */
function recode(bytes: Buffer): void {
  const end = 10 + bytes[8];
  bytes[9] = 255;
  bytes.writeInt32BE(crc32c(bytes, 0, 9, end), end);
}

it.each<[string, string, (path: string) => void, string, string]>([
  [
    'a bad chunk',
    'chunks/000001',
    flip(() => 20),
    'bc',
    `Lost 1 damaged or missing chunk of samples ${WHEN}`,
  ],
  [
    'cut-off chunks',
    'chunks/000001',
    (path) => truncateSync(path, statSync(path).size - 2),
    'ab',
    `1 damaged or missing chunk of samples ${WHEN}`,
  ],
  ['a bad series', 'index', flip(seriesStart), 'bc', `1 series ${WHEN} could not be read`],
  [
    'a cut-off index',
    'index',
    (path) => truncateSync(path, seriesStart(readFileSync(path)) + 40),
    'a',
    '2 series between',
  ],
  ['bad symbols', 'index', flip(() => 16), '', `Its samples ${WHEN} are lost`],
  ['no index', 'index', rmSync, '', `no index, so its samples ${WHEN} are lost`],
  ['a bad meta.json', 'meta.json', (path) => truncateSync(path, 9), 'abc', 'no sound meta.json'],
  ['bad tombstones', 'tombstones', flip(() => 6), 'abc', 'may be back'],
  [
    'an unknown encoding',
    'chunks/000001',
    (path) => edit(path, recode),
    'bc',
    `Left out 1 chunk of samples ${WHEN}, because encoding 255`,
  ],
])('gives all that can be read of a block with %s', async (_, file, damage, left, warning) => {
  const folder = arrange({ [basename(ones)]: [ones] });
  damage(join(folder, basename(ones), file));
  const outcome = await openFolder(folder).catch((error: Error) => ({
    lines: [],
    warnings: [error.message],
  }));
  expect(tally(outcome.lines)).toEqual(
    Object.fromEntries([...left].map((name) => [`${name}{job="a"} 1`, 60])),
  );
  expect(outcome.warnings).toEqual([expect.stringContaining(warning)]);
});

it('never gives a wrong sample, or fewer in silence, whichever byte of a block is bad', async () => {
  const tar = packed(ones, 'tar c meta.json index chunks/000001');
  const sound = new Set((await open(given(tar))).lines);
  for (const file of ['index', 'chunks/000001']) {
    const bytes = readFileSync(join(ones, file));
    for (let at = 0; at < bytes.length; at += 5) {
      const damaged = Buffer.from(tar);
      damaged[tar.indexOf(bytes) + at] ^= 0xff;
      const { lines, warnings } = await open(given(damaged)).catch((error: Error) => {
        expect(error.message).toContain('Nothing was imported');
        return { lines: [], warnings: [error.message] };
      });
      expect(lines.filter((line) => !sound.has(line))).toEqual([]);
      expect(warnings.length > 0).toBe(lines.length < sound.size);
    }
  }
});
