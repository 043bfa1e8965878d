import { createMemo, type Accessor } from 'solid-js';
import type { Task } from '../../../workers/model/task';
import { dataVersion } from '../../sources/current';
import { createAsync } from '../../ui/async';

/** Loads what the store says of a request, again when it changes or any tab commits. */
export function createStored<Request, T>(
  request: Accessor<Request | undefined>,
  load: (request: Request, task: Task) => Promise<T>,
) {
  const distinct = createMemo(request, undefined, {
    equals: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  return createAsync(() => {
    dataVersion();
    return distinct();
  }, load);
}
