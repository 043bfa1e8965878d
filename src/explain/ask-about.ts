import type { AnyQuery } from '../../workers/model/explanation';
import type { SourceRef } from '../../workers/model/source';
import type { Task } from '../../workers/model/task';
import { versionOf } from '../sources/current';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';

/** Asks the engine about a query, and again whenever the query, its source or the data changes. */
export function askAbout<T>(
  subject: { request: AnyQuery; source: SourceRef },
  ask: (source: SourceRef, request: AnyQuery, task: Task) => Promise<T>,
) {
  const question = createSteady(() => ({
    source: subject.source,
    request: subject.request,
  }));
  return createAsync(
    question,
    ({ source, request }, task) => ask(source, request, task),
    ({ source }) => versionOf(source),
  );
}
