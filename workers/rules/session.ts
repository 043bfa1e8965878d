import { storeSeries } from '../ingest/series-writer';
import type { ImportSummary } from '../model/catalog';
import type { RawSeries } from '../model/scan';
import type { LocalRef, Source, SourceRef } from '../model/source';
import type { Task } from '../model/task';
import { checksum } from '../persist/checksum';
import { evaluateInstant, evaluateRange } from '../promql/evaluate';
import { dialectFor } from '../remote/products';
import type { ImportWriter } from '../store/import-writer';
import type { Snapshot } from '../store/snapshot';
import type { Store } from '../store/store';
import { addRule, changeRule, type RuleChange } from './file/edit';
import type { Language } from './file/read-rules';
import type { RulesReport } from './report';
import { mergeSamples, overlay } from './run/overlay';
import { Evaluator, type Ground } from './run/run';
import type { Runner } from './run/runner';
import { tryRules, type TrialRequest } from './trial';

interface Trial extends RulesReport {
  /** The output of an earlier run, and whether it came of these rules and this data. */
  stored?: { importId: string; isCurrent: boolean };
}

/** What is kept with a run's import. */
interface Provenance {
  madeFrom: number;
}

const RETRIES = { local: 2000, remote: 12 };

function languageOf(ref: SourceRef): Language {
  return { dialect: dialectFor(ref), isServer: ref.kind === 'remote' };
}

/** Puts rules to work on a database or a server. */
export class RuleSession {
  private readonly evaluator = new Evaluator();

  constructor(
    private readonly store: Store,
    private readonly source: (ref: SourceRef) => Source,
  ) {}

  async try(ref: SourceRef, request: TrialRequest, task: Task): Promise<Trial> {
    if (ref.kind === 'local') {
      return this.store.read(async (snapshot) => {
        const { report, madeFrom, earlier } = await this.evaluate(snapshot, ref, request, task);
        const importId = earlier.at(-1)?.id;
        if (importId === undefined) return report;
        const kept = await snapshot.report<Provenance>(importId);
        // A restore may have brought an older run back beside the last.
        const isCurrent = earlier.length === 1 && kept?.madeFrom === madeFrom;
        return { ...report, stored: { importId, isCurrent } };
      });
    }
    const ground: Ground | undefined = request.range && {
      identity: JSON.stringify(ref),
      range: request.range,
      // Query frontends move steps that are not multiples of themselves.
      origin: 0,
      retries: RETRIES.remote,
      sourceWith: () => this.source(ref),
    };
    return (await tryRules(this.evaluator, request, { ...languageOf(ref), ground }, task)).report;
  }

  run(ref: LocalRef, text: string, task: Task): Promise<RulesReport> {
    const { store } = this;
    return store.write(async (tx) => {
      const { report, runners, madeFrom, earlier } = await store.read((snapshot) =>
        this.evaluate(snapshot, ref, { text }, task),
      );
      for (const { id } of earlier) tx.removeImport(id);
      const writer = tx.beginImport({ kind: 'rules', name: `Rules on ${ref.db}` });
      await writeOutput(writer, ref.db, runners);
      writer.attach({ madeFrom } satisfies Provenance);
      return report;
    }, task.signal);
  }

  change(ref: SourceRef, text: string, id: string, change: RuleChange): string {
    return changeRule(text, id, change, languageOf(ref));
  }

  add(ref: SourceRef, text: string, query: string) {
    return addRule(text, query, languageOf(ref));
  }

  /** On the database as it would be without the output of earlier runs. */
  private async evaluate(snapshot: Snapshot, ref: LocalRef, request: TrialRequest, task: Task) {
    const { db } = ref;
    const { dialect } = languageOf(ref);
    const imports = snapshot.imports().filter(({ databases }) => databases.includes(db));
    const isOutput = ({ kind }: ImportSummary) => kind === 'rules';
    const earlier = imports.filter(isOutput);
    const data = snapshot.without(earlier.map(({ id }) => id));
    const bulk = data.timeSpan(db)?.bulk;
    const { start = Infinity, end } = request.history ?? {};
    const segments = data.segments.filter(({ record }) => record.databases.includes(db));
    const ground: Ground | undefined = bulk && {
      identity: JSON.stringify([db, dialect.version, segments.map(({ record }) => record.data.id)]),
      range: { start: Math.min(start, bulk.start), end: end ?? bulk.end },
      origin: bulk.start,
      retries: RETRIES.local,
      sourceWith(runners) {
        const reader = overlay(data.reader(db), runners);
        return {
          query: (query, task) => evaluateInstant(reader, query, { dialect }, task),
          queryRange: (query, task) => evaluateRange(reader, query, { dialect }, task),
        };
      },
    };
    const setting = { dialect, ground, metrics: data.metricNames(db) };
    const tried = await tryRules(this.evaluator, request, setting, task);
    // Unlike `identity`, this outlasts merges and backups.
    const sources = JSON.stringify([
      dialect.version,
      imports.filter((entry) => !isOutput(entry)).map(({ id, rows }) => [id, rows]),
      data.parts(db).reduce((sum, { descriptor }) => sum + descriptor.values, 0),
      tried.report.rules.map(({ definition }) => definition),
    ]);
    return { ...tried, earlier, madeFrom: checksum(new TextEncoder().encode(sources)) };
  }
}

async function writeOutput(writer: ImportWriter, db: string, runners: readonly Runner[]) {
  // Two rules may write one series, as when an alert has a rule for each severity's threshold.
  const all = new Map<string, RawSeries>();
  for (const [key, track] of runners.flatMap(({ tracks }) => [...tracks])) {
    const known = all.get(key)?.samples;
    const samples = known ? mergeSamples(known, track.samples()) : track.samples();
    all.set(key, { labels: track.labels, samples });
  }
  await storeSeries(writer, db, all.values());
}
