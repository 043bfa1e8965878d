import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { fileOf } from '../../workers/ingest/testing/importing';
import { folderOf, packed, START } from './making';
import { given, open } from './opening';
import { seriesOf, startWritable } from './prometheus';

const PAGE = 32_768;
const [SCRAPES, SERIES] = [60, 200];

let log: Buffer;
let expected: Set<string>;

beforeAll(async () => {
  const server = await startWritable({ flags: ['--no-storage.tsdb.wal-compression'] });
  for (let i = 0; i < SCRAPES; i++) {
    const times = [START + i * 1000];
    await server.write(
      ...Array.from({ length: SERIES }, (_, n) => seriesOf(`m${n}`, times, () => n + i)),
    );
  }
  expected = new Set(await server.lines());
  log = readFileSync(join(await server.copy(), 'data/wal/00000000'));
  await server.stop();
});

async function replay(segments: Record<string, Uint8Array>) {
  const opened = await open(
    Object.entries(segments).map(([name, bytes]) => fileOf(Uint8Array.from(bytes), `wal/${name}`)),
  );
  expect(opened.lines.filter((line) => !expected.has(line))).toEqual([]);
  const kept = new Set(opened.lines);
  const lost = [...expected].filter((line) => !kept.has(line));
  return { ...opened, lostTimes: lost.map((line) => Number(line.split('@')[1])) };
}

it.each<[string, (bytes: Buffer) => void, number]>([
  ['a bad checksum', (bytes) => (bytes[PAGE + 9000] ^= 1), 1],
  ['a page of noise', (bytes) => bytes.fill(0x51, PAGE + 5000, 2 * PAGE), 17],
  ['a page of zeros', (bytes) => bytes.fill(0, PAGE, 2 * PAGE), 18],
])(
  'carries on after %s, and says between which times samples are lost',
  async (_, damage, most) => {
    const bytes = Buffer.from(log);
    damage(bytes);
    const { lostTimes, warnings } = await replay({ '00000000': bytes });
    expect(lostTimes.length).toBeLessThanOrEqual(most * SERIES);
    const [start, end] = [Math.min(...lostTimes) - 1000, Math.max(...lostTimes) + 1000].map(
      (time) => new Date(time).toJSON().replace('.000', ''),
    );
    expect(warnings).toEqual([
      `The log is damaged in wal/00000000: some samples between ${start} and ${end} are lost.`,
    ]);
  },
);

it("takes a last record that is cut off as a running server's, unless the archive is what was cut", async () => {
  const { lostTimes, warnings, notes } = await replay({ '00000000': log.subarray(0, -100) });
  expect([lostTimes.length, warnings]).toEqual([SERIES, []]);
  expect(notes.join()).toContain('the last samples after 2024-03-09T00:00:58Z are missing');

  const longer = Buffer.from(log.subarray(0, PAGE / 1.5));
  longer.writeUInt16BE(20_000, 7 + longer.readUInt16BE(1) + 1);
  await expect(replay({ '00000000': longer })).rejects.toThrow('The log is damaged');

  const tar = packed(folderOf({ 'wal/00000000': log }), 'tar c wal');
  const cut = await open(given(tar.subarray(0, 2 * PAGE)));
  expect(cut.warnings).toEqual([
    expect.stringContaining('It is cut off in wal/00000000'),
    expect.stringMatching(/^The log is cut off in wal\/00000000: some samples after 2024/),
  ]);
});

it('reports a missing segment, and samples whose series are lost', async () => {
  const gap = await replay({ '00000000': log, '00000002': log });
  expect([gap.lostTimes, gap.warnings]).toEqual([
    [],
    [expect.stringContaining('missing before wal/00000002')],
  ]);
  const bytes = Buffer.from(log);
  bytes[100] ^= 1;
  await expect(replay({ '00000000': bytes })).rejects.toThrow('Lost 12,000 samples between');
});
