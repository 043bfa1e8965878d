import { untrack } from 'solid-js';
import { FerulaError } from '../../workers/model/errors';
import type { ImportOptions, ImportReport } from '../../workers/model/import-report';
import type { OpenedDocument } from '../../workers/model/opened-files';
import type { RestoreReport } from '../../workers/model/restore-report';
import type { Result } from '../../workers/model/result';
import type { InstantQuery, LocalRef, RangeQuery } from '../../workers/model/source';
import type { TimeRange } from '../../workers/model/time';
import type { Ranking } from '../../workers/rank/public';
import { openFiles } from '../data/import/importing';
import { catalogSettled, currentDatabase, switchDatabase } from '../sources/current';
import { engine } from '../sources/engine';

/** `db` defaults to the current database; `dialect` is a Prometheus version. */
interface Target {
  db?: string;
  dialect?: string;
}

/** The report of a dump, or else of a backup, and the documents that were found. */
type Opened = Partial<ImportReport | RestoreReport> & { documents: Omit<OpenedDocument, 'text'>[] };

/** Times and steps are in milliseconds. */
interface ScriptApi {
  /**
   * Takes whatever a drop takes. It resolves once the rows are stored and queryable, and makes their
   * database the current one.
   */
  importFile(file: File, options?: ImportOptions): Promise<Opened>;
  query(request: InstantQuery & Target): Promise<Result>;
  queryRange(request: RangeQuery & Target): Promise<Result>;
  /** The series that behaved most unusually in a window, best first. */
  changes(request: TimeRange & Target & { match?: string; limit?: number }): Promise<Ranking>;
}

declare global {
  interface Window {
    /** Set once the engine is ready. */
    ferula: ScriptApi;
  }
}

/** Scripts have no compiler to tell them that a time is missing, or is a `Date`. */
function refFor(request: Target, ...numbers: string[]): LocalRef {
  const given: Record<string, unknown> = { ...request };
  const wrong = numbers.find((name) => !Number.isFinite(given[name]));
  if (wrong) throw new FerulaError('input', `"${wrong}" must be a number of milliseconds.`);
  return { kind: 'local', db: request.db ?? untrack(currentDatabase), dialect: request.dialect };
}

function refForQuery(request: Target & { query: string }, ...numbers: string[]): LocalRef {
  if (typeof request?.query !== 'string') {
    throw new FerulaError('input', 'Pass an object whose "query" is a PromQL expression.');
  }
  return refFor(request, ...numbers);
}

const api: ScriptApi = {
  async importFile(file, options = {}) {
    if (!(file instanceof File)) {
      throw new FerulaError('input', "Pass a File, such as new File([text], 'data.lp').");
    }
    const { report, restored, documents } = await openFiles([file], options, {}, async (db) => {
      await catalogSettled();
      switchDatabase(db);
    });
    return {
      ...(report ?? restored),
      documents: documents.map(({ kind, name }) => ({ kind, name })),
    };
  },
  query: async (request) => engine.query(refForQuery(request, 'time'), request),
  queryRange: async (request) =>
    engine.queryRange(refForQuery(request, 'start', 'end', 'step'), request),
  async changes(request) {
    const ref = refFor(request, 'start', 'end');
    if (typeof (request.match ?? '') !== 'string') {
      throw new FerulaError('input', '"match" must be a selector, such as {job="api"}.');
    }
    return engine.changes(ref, request);
  },
};

export async function offerScriptApi(): Promise<void> {
  await catalogSettled();
  window.ferula = api;
}
