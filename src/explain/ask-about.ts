import { createMemo } from 'solid-js';
import type { AnyQuery } from '../../workers/model/explanation';
import type { SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import { dataVersion } from '../sources/current';
import { createAsync } from '../ui/async';

/** Asks the engine about a query, and again whenever the query, its source or the data changes. */
export function askAbout<T>(
  subject: { request: AnyQuery; source: SourceRef },
  ask: (source: SourceRef, request: AnyQuery, task: Task) => Promise<T>,
) {
  const question = createMemo(
    () => ({ source: subject.source, request: subject.request, version: dataVersion() }),
    undefined,
    { equals: (a, b) => JSON.stringify(a) === JSON.stringify(b) },
  );
  return createAsync(question, ({ source, request }, task) => ask(source, request, task));
}
