import type { Accessor } from 'solid-js';
import type { AnyQuery } from '../../workers/model/explanation';
import type { Result } from '../../workers/model/result';
import type { SourceRef } from '../../workers/model/source';
import { sourceFor, versionOf } from '../sources/current';
import { isLive } from '../sources/watching';
import { createAsync } from '../ui/async';
import { createSteady } from '../ui/steady';
import type { Clock } from './time/clock';
import { currentSecond } from './time/window';

/** A result with what it answers, as it stays on the page while the next one loads. */
export interface Answer {
  source: SourceRef;
  request: AnyQuery;
  result: Result;
  milliseconds: number;
}

/** Runs a request on a source, and again when either changes, the data does, or the clock says so. */
export function createAnswer(
  requestAt: (now: number) => AnyQuery | undefined,
  source: Accessor<SourceRef>,
  clock: Pick<Clock, 'now' | 'round'>,
) {
  const question = createSteady(() => {
    const asked = requestAt(clock.now());
    return asked && { request: asked, source: source(), round: clock.round() };
  });
  return createAsync(
    question,
    async ({ request: asked, source }, task): Promise<Answer> => {
      // A range that ends now moves on with the data, without canceling the load before.
      const request = (isLive(source) && requestAt(currentSecond())) || asked;
      const started = performance.now();
      const result = await ('step' in request
        ? sourceFor(source).queryRange(request, task)
        : sourceFor(source).query(request, task));
      return { source, request, result, milliseconds: performance.now() - started };
    },
    ({ source }) => versionOf(source),
  );
}
