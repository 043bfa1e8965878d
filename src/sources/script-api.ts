import { untrack } from 'solid-js';
import { FerulaError } from '../../workers/model/errors';
import type { ImportOptions, ImportReport } from '../../workers/model/import-report';
import type { Result } from '../../workers/model/result';
import type { InstantQuery, RangeQuery, SourceRef } from '../../workers/model/source';
import { catalogSettled, currentDatabase, switchDatabase } from './current';
import { engine } from './engine';

/** `db` defaults to the current database; `dialect` is a Prometheus version. */
interface Target {
  db?: string;
  dialect?: string;
}

/** Times and steps are in milliseconds. */
interface ScriptApi {
  /** Resolves once the rows are stored and queryable, and makes their database the current one. */
  importFile(file: File, options?: ImportOptions): Promise<ImportReport>;
  query(request: InstantQuery & Target): Promise<Result>;
  queryRange(request: RangeQuery & Target): Promise<Result>;
}

declare global {
  interface Window {
    /** Set once the engine is ready. */
    ferula: ScriptApi;
  }
}

/** Scripts have no compiler to tell them that a time is missing, or is a `Date`. */
function refFor(request: Target & { query: string }, ...numbers: string[]): SourceRef {
  const given: Record<string, unknown> = { ...request };
  if (typeof given.query !== 'string') {
    throw new FerulaError('input', 'Pass an object whose "query" is a PromQL expression.');
  }
  const wrong = numbers.find((name) => !Number.isFinite(given[name]));
  if (wrong) throw new FerulaError('input', `"${wrong}" must be a number of milliseconds.`);
  return { kind: 'local', db: request.db ?? untrack(currentDatabase), dialect: request.dialect };
}

const api: ScriptApi = {
  async importFile(file, options = {}) {
    if (!(file instanceof File)) {
      throw new FerulaError('input', "Pass a File, such as new File([text], 'data.lp').");
    }
    const report = await engine.importFiles([file], options);
    await catalogSettled();
    switchDatabase(report.db);
    return report;
  },
  query: async (request) => engine.query(refFor(request, 'time'), request),
  queryRange: async (request) =>
    engine.queryRange(refFor(request, 'start', 'end', 'step'), request),
};

export async function offerScriptApi(): Promise<void> {
  await catalogSettled();
  window.ferula = api;
}
