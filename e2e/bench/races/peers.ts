import { checkAnswer } from '../check-answers';
import { loadApp } from '../contestants/app';
import { geometricMean, timeQueries, type Contestant } from '../contestants/contestant';
import { loadPrometheus, loadVictoriaMetrics } from '../contestants/peers';
import { duration, megabytes, printTable, times } from '../table';
import { openMetricsFile } from '../workloads/files';
import type { Workload } from '../workloads/workload';

type Figures = Awaited<ReturnType<typeof measure>>;

/** The app against both servers. Only one of the three runs at a time. */
export async function racePeers(
  workload: Workload,
  { alsoOpenMetrics = false } = {},
): Promise<void> {
  const requests = Object.values(workload.queries).map((query) => ({
    query,
    ...workload.window(0),
  }));

  const prometheus = await loadPrometheus(workload);
  const expected = [];
  for (const request of requests) expected.push((await prometheus.answer(request)).series);
  const first = await measure(prometheus, workload);

  const second = await measure(await loadVictoriaMetrics(workload), workload);

  const app = await loadApp(workload);
  const read: string[] = [];
  const cold: Record<string, number> = {};
  for (const [i, request] of requests.entries()) {
    const { series, stats } = await app.answer({ ...request, dialect: prometheus.version });
    checkAnswer(request.query, series, expected[i]);
    read.push(`${stats.fragmentsRead} of ${stats.fragmentsTotal}`);
  }
  const ours = await measure(app, workload, async () => {
    for (const [i, title] of Object.keys(workload.queries).entries()) {
      await app.reload();
      cold[title] = await app.time(requests[i]);
    }
  });

  const fromText =
    alsoOpenMetrics && (await loadApp(workload, [openMetricsFile(workload.name, workload.rows)]));
  if (fromText) await fromText.stop();

  const row = (
    title: string,
    pick: (figures: Figures) => number,
    spell: (value: number) => string,
  ) => [
    title,
    ...[first, second, ours].map((figures) => spell(pick(figures))),
    ...[first, second].map((figures) => times(pick(figures) / pick(ours))),
  ];
  printTable([
    [
      workload.name,
      'Prometheus',
      'VictoriaMetrics',
      'Ferula',
      'Prometheus ÷ Ferula',
      'VictoriaMetrics ÷ Ferula',
      'Fragments read',
      'After a reload',
    ],
    row('import', (figures) => figures.importTime, duration),
    ...(fromText
      ? [
          row(
            'import, Ferula from OpenMetrics',
            (figures) => (figures === ours ? fromText : figures).importTime,
            duration,
          ),
        ]
      : []),
    ...Object.keys(workload.queries).map((title, i) => [
      ...row(title, (figures) => figures.queries[title], duration),
      read[i],
      duration(cold[title]),
    ]),
    [
      ...row('queries, geometric mean', (figures) => geometricMean(figures.queries), duration),
      '',
      duration(geometricMean(cold)),
    ],
    row(
      'bytes per sample',
      (figures) => figures.bytes / workload.samples,
      (bytes) => bytes.toFixed(2),
    ),
    row('peak memory', (figures) => figures.memory, megabytes),
  ]);
}

async function measure(contestant: Contestant, workload: Workload, lastly?: () => Promise<void>) {
  const queries = await timeQueries(contestant, workload);
  const [bytes, memory] = [await contestant.storedBytes(), await contestant.peakMemory()];
  await lastly?.();
  await contestant.stop();
  return { importTime: contestant.importTime, queries, bytes, memory };
}
