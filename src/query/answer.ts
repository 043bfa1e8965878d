import type { Accessor } from 'solid-js';
import type { AnyQuery } from '../../workers/model/explanation';
import type { Result } from '../../workers/model/result';
import type { SourceRef } from '../../workers/model/source';
import { sourceFor, versionOf } from '../sources/current';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import type { Clock } from './time/clock';

/** A result with what it answers, as it stays on the page while the next one loads. */
export interface Answer {
  source: SourceRef;
  request: AnyQuery;
  result: Result;
  milliseconds: number;
}

/** Runs a request on a source, and again when either changes, the data does, or the clock says so. */
export function createAnswer(
  request: Accessor<AnyQuery | undefined>,
  source: Accessor<SourceRef>,
  clock: Pick<Clock, 'round'>,
) {
  const question = createSteady(() => {
    const asked = request();
    return asked && { request: asked, source: source(), round: clock.round() };
  });
  return createAsync(
    question,
    async ({ request, source }, task): Promise<Answer> => {
      const started = performance.now();
      const result = await ('step' in request
        ? sourceFor(source).queryRange(request, task)
        : sourceFor(source).query(request, task));
      return { source, request, result, milliseconds: performance.now() - started };
    },
    ({ source }) => versionOf(source),
  );
}
