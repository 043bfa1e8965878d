import { loadApp, type App } from '../contestants/app';
import { geometricMean, timeQueries } from '../contestants/contestant';
import { duration, megabytes, printTable, times } from '../table';
import { cluster } from '../workloads/cluster';
import { lineProtocolFile, type Row } from '../workloads/files';
import { fleet } from '../workloads/fleet';
import { UNTIDY } from '../workloads/untidy';
import type { Workload } from '../workloads/workload';

const PIECES = 200;

type Entry = [title: string, workload: Workload, files?: () => string[]];

export const raceUntidy = () => raceAgainstFirst([['fleet', fleet()], ...Object.entries(UNTIDY)]);

export async function raceTenfold(): Promise<void> {
  await raceAgainstFirst([
    ['fleet', fleet()],
    ['ten times the hosts', { ...fleet('tenfold', { hosts: 1000 }), repeats: 3 }],
  ]);
  await raceAgainstFirst([
    ['cluster', cluster()],
    ['ten times the targets', { ...cluster('tenfold-cluster', { targets: 80 }), repeats: 3 }],
  ]);
}

export function raceSplit(): Promise<void> {
  const day = fleet('day', { hosts: 50, hours: 24 });
  return raceAgainstFirst([
    ['a day in one file', day],
    [`the day as ${PIECES} imports`, day, () => splitIntoFiles(day)],
  ]);
}

/** The app alone: each entry beside the first. */
async function raceAgainstFirst(entries: Entry[]): Promise<void> {
  const results = [];
  for (const [, workload, files] of entries) {
    results.push(await measure(await loadApp(workload, files?.()), workload));
  }
  const [base] = results;
  const against = (value: number, first: number) => `${duration(value)} (${times(value / first)})`;
  printTable([
    ['Ferula', 'Import', 'Queries, geometric mean', 'Worst query', 'Peak memory'],
    ...results.map(({ importTime, queries, memory }, i) => {
      const ratios = Object.keys(queries).map((title) => ({
        title,
        ratio: queries[title] / base.queries[title],
      }));
      const [worst] = ratios.sort((a, b) => b.ratio - a.ratio);
      return [
        entries[i][0],
        against(importTime, base.importTime),
        against(geometricMean(queries), geometricMean(base.queries)),
        i === 0 ? '' : `${worst.title} (${times(worst.ratio)})`,
        megabytes(memory),
      ];
    }),
  ]);
}

async function measure(app: App, workload: Workload) {
  const queries = await timeQueries(app, workload);
  const memory = await app.peakMemory();
  await app.stop();
  return { importTime: app.importTime, queries, memory };
}

/** Consecutive stretches of the workload, as a rotated log has them. */
function splitIntoFiles({ name, rows, samples }: Workload): string[] {
  const pieces: Row[][] = Array.from({ length: PIECES }, () => []);
  let seen = 0;
  for (const row of rows()) {
    pieces[Math.floor((seen / samples) * PIECES)].push(row);
    seen += row.fields.length;
  }
  return pieces.map((piece, i) => lineProtocolFile(`${name}-${i}`, () => piece));
}
